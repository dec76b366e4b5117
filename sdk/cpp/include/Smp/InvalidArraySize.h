#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// There are more or fewer values than an array has items.
class InvalidArraySize : public virtual Exception {
public:
    ~InvalidArraySize() noexcept override = default;

    virtual Int64 GetArraySize() const noexcept = 0;
    virtual Int64 GetInvalidSize() const noexcept = 0;
};

} // namespace Smp
