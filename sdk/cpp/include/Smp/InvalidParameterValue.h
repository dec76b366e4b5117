#pragma once

#include "Smp/AnySimple.h"
#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A value does not fit a parameter's type.
class InvalidParameterValue : public virtual Exception {
public:
    ~InvalidParameterValue() noexcept override = default;

    virtual String8 GetParameterName() const noexcept = 0;
    virtual AnySimple GetValue() const noexcept = 0;
};

} // namespace Smp
