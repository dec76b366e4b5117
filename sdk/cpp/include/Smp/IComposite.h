#pragma once

#include "Smp/IContainer.h"
#include "Smp/IObject.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// An object with children.
class IComposite : public virtual IObject {
public:
    ~IComposite() noexcept override = default;

    /// All its containers.
    virtual const ContainerCollection* GetContainers() const = 0;
    /// Null if there is none of this name.
    virtual IContainer* GetContainer(String8 name) const = 0;
};

} // namespace Smp
