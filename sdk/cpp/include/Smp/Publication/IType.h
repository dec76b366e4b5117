#pragma once

#include "Smp/IObject.h"
#include "Smp/PrimitiveTypes.h"
#include "Smp/Uuid.h"
#include "Smp/ViewKind.h"

namespace Smp {
class IPublication;
} // namespace Smp

namespace Smp {
namespace Publication {

/// A registered type.
class IType : public virtual IObject {
public:
    ~IType() noexcept override = default;

    /// `PTK_None` for an array, a structure or a class.
    virtual PrimitiveTypeKind GetPrimitiveTypeKind() const = 0;
    /// Its key in the registry.
    virtual Uuid GetUuid() const = 0;
    /// Publishes a variable of this type.
    virtual void Publish(IPublication* receiver, String8 name, String8 description, void* address,
                         ViewKind view = ViewKind::VK_All, Bool state = true, Bool input = false,
                         Bool output = false) = 0;
};

} // namespace Publication
} // namespace Smp
