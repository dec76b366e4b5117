#pragma once

#include "Smp/AnySimple.h"
#include "Smp/InvalidAnyType.h"
#include "Smp/InvalidParameterIndex.h"
#include "Smp/InvalidParameterValue.h"
#include "Smp/InvalidReturnValue.h"
#include "Smp/PrimitiveTypes.h"
#include "Smp/VoidOperation.h"

namespace Smp {

/// The values of one call. An array or a structure has a parameter for each value inside it.
class IRequest {
public:
    virtual ~IRequest() noexcept = default;

    /// For a property, its name after `get_` or `set_`.
    virtual String8 GetOperationName() const = 0;
    /// The return value does not count.
    virtual Int32 GetParameterCount() const = 0;
    /// The index for a name such as `a` or `a.b[2]`, or -1.
    virtual Int32 GetParameterIndex(String8 parameterName) const = 0;
    /// Throws InvalidParameterIndex, InvalidAnyType or InvalidParameterValue.
    virtual void SetParameterValue(Int32 index, AnySimple value) = 0;
    /// Throws InvalidParameterIndex.
    virtual AnySimple GetParameterValue(Int32 index) const = 0;
    /// Throws VoidOperation or InvalidReturnValue.
    virtual void SetReturnValue(AnySimple value) = 0;
    /// Throws VoidOperation.
    virtual AnySimple GetReturnValue() const = 0;
};

} // namespace Smp
