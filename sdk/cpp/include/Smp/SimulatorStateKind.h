#pragma once

#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// Where the simulator is in its life.
enum class SimulatorStateKind : Int32 {
    SSK_Building,
    SSK_Connecting,
    SSK_Initialising,
    SSK_Standby,
    SSK_Executing,
    SSK_Storing,
    SSK_Restoring,
    SSK_Reconnecting,
    SSK_Exiting,
    SSK_Aborting,
};

/// Writes the name of the literal.
std::ostream& operator<<(std::ostream& os, const SimulatorStateKind& obj);

} // namespace Smp
