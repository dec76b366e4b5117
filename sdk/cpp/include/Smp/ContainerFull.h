#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A container is at its upper bound.
class ContainerFull : public virtual Exception {
public:
    ~ContainerFull() noexcept override = default;

    virtual String8 GetContainerName() const noexcept = 0;
    virtual Int64 GetContainerSize() const noexcept = 0;
};

} // namespace Smp
