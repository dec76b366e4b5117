#pragma once

#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// Where a component is in its life.
enum class ComponentStateKind : Int32 {
    CSK_Created,
    CSK_Publishing,
    CSK_Configured,
    CSK_Connected,
    CSK_Disconnected,
};

/// Writes the name of the literal.
std::ostream& operator<<(std::ostream& os, const ComponentStateKind& obj);

} // namespace Smp
