#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// An index lies outside an array.
class InvalidArrayIndex : public virtual Exception {
public:
    ~InvalidArrayIndex() noexcept override = default;

    virtual Int64 GetInvalidIndex() const noexcept = 0;
    virtual Int64 GetArraySize() const noexcept = 0;
};

} // namespace Smp
