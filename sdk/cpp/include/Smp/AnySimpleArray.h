#pragma once

#include "Smp/AnySimple.h"

namespace Smp {

/// The first of several values, whose number is given beside it.
using AnySimpleArray = AnySimple*;

} // namespace Smp
