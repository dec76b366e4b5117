#pragma once

#include "Smp/IComponent.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A component that can let go of others.
class ILinkingComponent : public virtual IComponent {
public:
    ~ILinkingComponent() noexcept override = default;

    /// Forgets every pointer to `target` and to its members.
    virtual void RemoveLinks(const IComponent* target) = 0;
};

} // namespace Smp
