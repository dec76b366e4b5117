#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// Another factory has the UUID already.
class DuplicateUuid : public virtual Exception {
public:
    ~DuplicateUuid() noexcept override = default;

    virtual String8 GetOldName() const noexcept = 0;
    virtual String8 GetNewName() const noexcept = 0;
};

} // namespace Smp
