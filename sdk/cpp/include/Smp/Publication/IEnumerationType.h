#pragma once

#include "Smp/DuplicateName.h"
#include "Smp/InvalidObjectName.h"
#include "Smp/PrimitiveTypes.h"
#include "Smp/Publication/DuplicateLiteral.h"
#include "Smp/Publication/IType.h"

namespace Smp {
namespace Publication {

/// Named integers.
class IEnumerationType : public virtual IType {
public:
    ~IEnumerationType() noexcept override = default;

    /// Throws InvalidObjectName, DuplicateName or DuplicateLiteral.
    virtual void AddLiteral(String8 name, String8 description, Int32 value) = 0;
};

} // namespace Publication
} // namespace Smp
