#pragma once

#include "Smp/AnySimple.h"
#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A value does not fit a field's type.
class InvalidFieldValue : public virtual Exception {
public:
    ~InvalidFieldValue() noexcept override = default;

    virtual AnySimple GetInvalidFieldValue() const noexcept = 0;
};

} // namespace Smp
