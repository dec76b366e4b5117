#pragma once

#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// Who is shown a member: nobody, developers, experts or everybody.
enum class ViewKind : Int32 {
    VK_None,
    VK_Debug,
    VK_Expert,
    VK_All,
};

/// Writes the name of the literal.
std::ostream& operator<<(std::ostream& os, const ViewKind& obj);

} // namespace Smp
