#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

class IEventSink;
class IEventSource;

/// A sink is linked to the source already.
class EventSinkAlreadySubscribed : public virtual Exception {
public:
    ~EventSinkAlreadySubscribed() noexcept override = default;

    virtual const IEventSink* GetEventSink() const noexcept = 0;
    virtual const IEventSource* GetEventSource() const noexcept = 0;
};

} // namespace Smp
