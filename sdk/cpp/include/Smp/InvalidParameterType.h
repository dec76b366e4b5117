#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A parameter is of the wrong kind.
class InvalidParameterType : public virtual Exception {
public:
    ~InvalidParameterType() noexcept override = default;

    virtual String8 GetOperationName() const noexcept = 0;
    virtual String8 GetParameterName() const noexcept = 0;
    virtual PrimitiveTypeKind GetInvalidType() const noexcept = 0;
    virtual PrimitiveTypeKind GetExpectedType() const noexcept = 0;
};

} // namespace Smp
