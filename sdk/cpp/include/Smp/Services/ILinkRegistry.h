#pragma once

#include "Smp/IComponent.h"
#include "Smp/IService.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {
namespace Services {

/// Records who holds on to whom, so that components can be deleted safely.
class ILinkRegistry : public virtual IService {
public:
    static constexpr Char8 SMP_LinkRegistry[] = "LinkRegistry";

    ~ILinkRegistry() noexcept override = default;

    /// Counts one more link.
    virtual void AddLink(IComponent* source, const IComponent* target) = 0;
    /// How many links lead from `source` to `target`.
    virtual UInt32 GetLinkCount(const IComponent* source, const IComponent* target) const = 0;
    /// Counts one link less, and says whether there was one.
    virtual Bool RemoveLink(IComponent* source, const IComponent* target) = 0;
    /// Those with a link to `target`.
    virtual const ComponentCollection* GetLinkSources(const IComponent* target) const = 0;
    /// Whether all of those can let go of it.
    virtual Bool CanRemove(const IComponent* target) = 0;
    /// Has them let go of it.
    virtual void RemoveLinks(const IComponent* target) = 0;
};

} // namespace Services
} // namespace Smp
