#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

class IEventSink;
class IEventSource;

/// A sink is not linked to the source.
class EventSinkNotSubscribed : public virtual Exception {
public:
    ~EventSinkNotSubscribed() noexcept override = default;

    virtual const IEventSource* GetEventSource() const noexcept = 0;
    virtual const IEventSink* GetEventSink() const noexcept = 0;
};

} // namespace Smp
