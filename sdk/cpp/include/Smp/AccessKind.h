#pragma once

#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// What may be done with a property.
enum class AccessKind : Int32 {
    AK_ReadWrite,
    AK_ReadOnly,
    AK_WriteOnly,
};

/// Writes the name of the literal.
std::ostream& operator<<(std::ostream& os, const AccessKind& obj);

} // namespace Smp
