#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A field cannot have the type.
class InvalidFieldType : public virtual Exception {
public:
    ~InvalidFieldType() noexcept override = default;
};

} // namespace Smp
