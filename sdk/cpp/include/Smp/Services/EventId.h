#pragma once

#include "Smp/PrimitiveTypes.h"

namespace Smp {
namespace Services {

/// Names a scheduled event, or a global one.
using EventId = Int64;

} // namespace Services
} // namespace Smp
