#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A request has no parameter at an index.
class InvalidParameterIndex : public virtual Exception {
public:
    ~InvalidParameterIndex() noexcept override = default;

    virtual String8 GetOperationName() const noexcept = 0;
    virtual Int32 GetParameterIndex() const noexcept = 0;
    virtual Int32 GetParameterCount() const noexcept = 0;
};

} // namespace Smp
