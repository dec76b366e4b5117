#pragma once

#include "Smp/AnySimple.h"
#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// One of the values for an array does not fit its items' type.
class InvalidArrayValue : public virtual Exception {
public:
    ~InvalidArrayValue() noexcept override = default;

    virtual Int64 GetInvalidValueIndex() const noexcept = 0;
    virtual AnySimple GetInvalidValue() const noexcept = 0;
};

} // namespace Smp
