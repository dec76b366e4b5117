#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A sibling has the name already.
class DuplicateName : public virtual Exception {
public:
    ~DuplicateName() noexcept override = default;

    virtual String8 GetDuplicateName() const noexcept = 0;
};

} // namespace Smp
