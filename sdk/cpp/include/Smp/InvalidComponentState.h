#pragma once

#include "Smp/ComponentStateKind.h"
#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A component is asked to take a step out of order.
class InvalidComponentState : public virtual Exception {
public:
    ~InvalidComponentState() noexcept override = default;

    virtual ComponentStateKind GetInvalidState() const noexcept = 0;
    virtual ComponentStateKind GetExpectedState() const noexcept = 0;
};

} // namespace Smp
