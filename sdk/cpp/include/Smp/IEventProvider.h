#pragma once

#include "Smp/IComponent.h"
#include "Smp/IEventSource.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A component with event sources.
class IEventProvider : public virtual IComponent {
public:
    ~IEventProvider() noexcept override = default;

    /// All its sources.
    virtual const EventSourceCollection* GetEventSources() const = 0;
    /// Null if there is none of this name.
    virtual IEventSource* GetEventSource(String8 name) const = 0;
};

} // namespace Smp
