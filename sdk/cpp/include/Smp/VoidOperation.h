#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// An operation has no return value to get or set.
class VoidOperation : public virtual Exception {
public:
    ~VoidOperation() noexcept override = default;

    virtual String8 GetOperationName() const noexcept = 0;
};

} // namespace Smp
