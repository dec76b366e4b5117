#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A request has more or fewer parameters than its operation.
class InvalidParameterCount : public virtual Exception {
public:
    ~InvalidParameterCount() noexcept override = default;

    virtual String8 GetOperationName() const noexcept = 0;
    virtual Int32 GetOperationParameters() const noexcept = 0;
    virtual Int32 GetRequestParameters() const noexcept = 0;
};

} // namespace Smp
