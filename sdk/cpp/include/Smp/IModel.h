#pragma once

#include "Smp/ICollection.h"
#include "Smp/IComponent.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A component that simulates something.
class IModel : public virtual IComponent {
public:
    ~IModel() noexcept override = default;
};

using ModelCollection = ICollection<IModel>;

} // namespace Smp
