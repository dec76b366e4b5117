#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {
namespace Publication {

/// An enumeration has the value already.
class DuplicateLiteral : public virtual Exception {
public:
    ~DuplicateLiteral() noexcept override = default;

    virtual String8 GetLiteralName() const noexcept = 0;
    virtual Int32 GetLiteralValue() const noexcept = 0;
};

} // namespace Publication
} // namespace Smp
