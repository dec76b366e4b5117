#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"
#include "Smp/SimulatorStateKind.h"

namespace Smp {

/// The simulator cannot do that in its present state.
class InvalidSimulatorState : public virtual Exception {
public:
    ~InvalidSimulatorState() noexcept override = default;

    virtual SimulatorStateKind GetInvalidState() const noexcept = 0;
};

} // namespace Smp
