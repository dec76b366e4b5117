#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A library is not an SMP package.
class InvalidLibrary : public virtual Exception {
public:
    ~InvalidLibrary() noexcept override = default;

    virtual String8 GetLibraryName() const noexcept = 0;
};

} // namespace Smp
