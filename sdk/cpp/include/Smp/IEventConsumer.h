#pragma once

#include "Smp/IComponent.h"
#include "Smp/IEventSink.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A component with event sinks.
class IEventConsumer : public virtual IComponent {
public:
    ~IEventConsumer() noexcept override = default;

    /// All its sinks.
    virtual const EventSinkCollection* GetEventSinks() const = 0;
    /// Null if there is none of this name.
    virtual IEventSink* GetEventSink(String8 name) const = 0;
};

} // namespace Smp
