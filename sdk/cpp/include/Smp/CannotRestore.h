#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// State could not be read back from a breakpoint.
class CannotRestore : public virtual Exception {
public:
    ~CannotRestore() noexcept override = default;
};

} // namespace Smp
