#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A path leads to no field.
class InvalidFieldName : public virtual Exception {
public:
    ~InvalidFieldName() noexcept override = default;

    virtual String8 GetFieldName() const noexcept = 0;
};

} // namespace Smp
