#pragma once

#include "Smp/CannotRemove.h"
#include "Smp/ICollection.h"
#include "Smp/IComponent.h"
#include "Smp/IObject.h"
#include "Smp/InvalidObjectType.h"
#include "Smp/NotReferenced.h"
#include "Smp/PrimitiveTypes.h"
#include "Smp/ReferenceFull.h"

namespace Smp {

/// Points at components that it does not own.
class IReference : public virtual IObject {
public:
    ~IReference() noexcept override = default;

    /// In the order in which they were added.
    virtual const ComponentCollection* GetComponents() const = 0;
    /// One with this name, or null.
    virtual IComponent* GetComponent(String8 name) const = 0;
    /// Throws ReferenceFull or InvalidObjectType.
    virtual void AddComponent(IComponent* component) = 0;
    /// Throws NotReferenced or CannotRemove.
    virtual void RemoveComponent(IComponent* component) = 0;
    /// How many it holds.
    virtual Int64 GetCount() const = 0;
    /// The most that it may hold, or -1 for no limit.
    virtual Int64 GetUpper() const = 0;
    /// The fewest that it must hold.
    virtual Int64 GetLower() const = 0;
};

using ReferenceCollection = ICollection<IReference>;

} // namespace Smp
