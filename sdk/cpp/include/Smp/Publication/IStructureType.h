#pragma once

#include "Smp/PrimitiveTypes.h"
#include "Smp/Publication/IType.h"
#include "Smp/Uuid.h"
#include "Smp/ViewKind.h"

namespace Smp {
namespace Publication {

/// Named fields.
class IStructureType : public virtual IType {
public:
    ~IStructureType() noexcept override = default;

    /// Adds a field of the type `uuid`, `offset` bytes from the start.
    virtual void AddField(String8 name, String8 description, Uuid uuid, Int64 offset,
                          ViewKind view = ViewKind::VK_All, Bool state = true, Bool input = false,
                          Bool output = false) = 0;
};

} // namespace Publication
} // namespace Smp
