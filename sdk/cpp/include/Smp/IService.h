#pragma once

#include "Smp/ICollection.h"
#include "Smp/IComponent.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A component that models find by name.
class IService : public virtual IComponent {
public:
    ~IService() noexcept override = default;
};

using ServiceCollection = ICollection<IService>;

} // namespace Smp
