#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A name is not an identifier.
class InvalidObjectName : public virtual Exception {
public:
    ~InvalidObjectName() noexcept override = default;

    virtual String8 GetInvalidName() const noexcept = 0;
};

} // namespace Smp
