#pragma once

#include "Smp/IComponent.h"
#include "Smp/IObject.h"
#include "Smp/IService.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {
namespace Services {

/// Finds objects by path.
class IResolver : public virtual IService {
public:
    static constexpr Char8 SMP_Resolver[] = "Resolver";

    ~IResolver() noexcept override = default;

    /// Null if the path leads nowhere.
    virtual IObject* ResolveAbsolute(String8 absolutePath) = 0;
    /// Null if the path leads nowhere from `sender`.
    virtual IObject* ResolveRelative(String8 relativePath, const IComponent* sender) = 0;
};

} // namespace Services
} // namespace Smp
