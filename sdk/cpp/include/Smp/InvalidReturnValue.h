#pragma once

#include "Smp/AnySimple.h"
#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A value does not fit an operation's return type.
class InvalidReturnValue : public virtual Exception {
public:
    ~InvalidReturnValue() noexcept override = default;

    virtual String8 GetOperationName() const noexcept = 0;
    virtual AnySimple GetValue() const noexcept = 0;
};

} // namespace Smp
