#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// There is no such library.
class LibraryNotFound : public virtual Exception {
public:
    ~LibraryNotFound() noexcept override = default;

    virtual String8 GetLibraryName() const noexcept = 0;
};

} // namespace Smp
