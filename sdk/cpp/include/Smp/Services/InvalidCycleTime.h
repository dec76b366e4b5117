#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {
namespace Services {

/// An event would repeat with no time between its executions.
class InvalidCycleTime : public virtual Exception {
public:
    ~InvalidCycleTime() noexcept override = default;
};

} // namespace Services
} // namespace Smp
