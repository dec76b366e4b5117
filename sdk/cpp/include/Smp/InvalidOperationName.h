#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A component has no such operation.
class InvalidOperationName : public virtual Exception {
public:
    ~InvalidOperationName() noexcept override = default;

    virtual String8 GetOperationName() const noexcept = 0;
};

} // namespace Smp
