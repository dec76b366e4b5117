#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A value is not of the kind that is needed, and cannot be converted to it.
class InvalidAnyType : public virtual Exception {
public:
    ~InvalidAnyType() noexcept override = default;

    virtual PrimitiveTypeKind GetInvalidType() const noexcept = 0;
    virtual PrimitiveTypeKind GetExpectedType() const noexcept = 0;
};

} // namespace Smp
