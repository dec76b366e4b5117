#pragma once

#include "Smp/PrimitiveTypes.h"

namespace Smp {
namespace Services {

/// The four clocks.
enum class TimeKind : Int32 {
    TK_SimulationTime,
    TK_MissionTime,
    TK_EpochTime,
    TK_ZuluTime,
};

/// Writes the name of the literal.
std::ostream& operator<<(std::ostream& os, const TimeKind& obj);

} // namespace Services
} // namespace Smp
