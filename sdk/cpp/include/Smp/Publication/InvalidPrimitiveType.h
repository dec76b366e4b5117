#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {
namespace Publication {

/// A type cannot be built on that primitive.
class InvalidPrimitiveType : public virtual Exception {
public:
    ~InvalidPrimitiveType() noexcept override = default;

    virtual String8 GetTypeName() const noexcept = 0;
    virtual PrimitiveTypeKind GetType() const noexcept = 0;
};

} // namespace Publication
} // namespace Smp
