#pragma once

#include "Smp/PrimitiveTypes.h"

namespace Smp {
namespace Publication {

/// Which way a parameter travels.
enum class ParameterDirectionKind : Int32 {
    PDK_In,
    PDK_Out,
    PDK_InOut,
    PDK_Return,
};

/// Writes the name of the literal.
std::ostream& operator<<(std::ostream& os, const ParameterDirectionKind& obj);

} // namespace Publication
} // namespace Smp
