#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// State could not be written to a breakpoint.
class CannotStore : public virtual Exception {
public:
    ~CannotStore() noexcept override = default;
};

} // namespace Smp
