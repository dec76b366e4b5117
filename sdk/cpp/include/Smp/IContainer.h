#pragma once

#include "Smp/CannotDelete.h"
#include "Smp/ContainerFull.h"
#include "Smp/DuplicateName.h"
#include "Smp/ICollection.h"
#include "Smp/IComponent.h"
#include "Smp/IObject.h"
#include "Smp/InvalidObjectType.h"
#include "Smp/NotContained.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// Owns children of one type.
class IContainer : public virtual IObject {
public:
    ~IContainer() noexcept override = default;

    /// In the order in which they were added.
    virtual const ComponentCollection* GetComponents() const = 0;
    /// Null if there is none of this name.
    virtual IComponent* GetComponent(String8 name) const = 0;
    /// Takes ownership. Throws ContainerFull, DuplicateName or InvalidObjectType.
    virtual void AddComponent(IComponent* component) = 0;
    /// Destroys a child. Throws NotContained or CannotDelete.
    virtual void DeleteComponent(IComponent* component) = 0;
    /// How many it holds.
    virtual Int64 GetCount() const = 0;
    /// The most that it may hold, or -1 for no limit.
    virtual Int64 GetUpper() const = 0;
    /// The fewest that it must hold.
    virtual Int64 GetLower() const = 0;
};

using ContainerCollection = ICollection<IContainer>;

} // namespace Smp
