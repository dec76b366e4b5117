#pragma once

#include "Smp/Exception.h"
#include "Smp/IEventSink.h"
#include "Smp/IEventSource.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

class IEventSink;
class IEventSource;

/// A source and a sink differ in the kind of their argument.
class InvalidEventSink : public virtual Exception {
public:
    ~InvalidEventSink() noexcept override = default;

    virtual const IEventSource* GetEventSource() const noexcept = 0;
    virtual const IEventSink* GetEventSink() const noexcept = 0;
};

} // namespace Smp
