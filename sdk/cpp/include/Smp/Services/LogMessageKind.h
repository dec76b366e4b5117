#pragma once

#include "Smp/PrimitiveTypes.h"

namespace Smp {
namespace Services {

/// How serious a log message is, or what it is about.
using LogMessageKind = Int32;

} // namespace Services
} // namespace Smp
