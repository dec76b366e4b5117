#pragma once

#include "Smp/ICollection.h"
#include "Smp/IComponent.h"
#include "Smp/IComposite.h"
#include "Smp/IObject.h"
#include "Smp/InvalidObjectName.h"
#include "Smp/PrimitiveTypes.h"
#include "Smp/Uuid.h"

namespace Smp {

/// Makes the instances of one kind of component.
class IFactory : public virtual IObject {
public:
    ~IFactory() noexcept override = default;

    /// What identifies that kind.
    virtual Uuid GetUuid() const = 0;
    /// The qualified name by which an assembly asks for it.
    virtual String8 GetTypeName() const = 0;
    /// An instance that is in no container yet. Throws InvalidObjectName.
    virtual IComponent* CreateInstance(String8 name, String8 description, IComposite* parent) = 0;
    /// Destroys one that it has made.
    virtual void DeleteInstance(IComponent* instance) = 0;
};

using FactoryCollection = ICollection<IFactory>;

} // namespace Smp
