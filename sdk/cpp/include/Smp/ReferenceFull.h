#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A reference is at its upper bound.
class ReferenceFull : public virtual Exception {
public:
    ~ReferenceFull() noexcept override = default;

    virtual String8 GetReferenceName() const noexcept = 0;
    virtual Int64 GetReferenceSize() const noexcept = 0;
};

} // namespace Smp
