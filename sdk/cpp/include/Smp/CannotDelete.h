#pragma once

#include "Smp/Exception.h"
#include "Smp/IComponent.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A container would fall below its lower bound.
class CannotDelete : public virtual Exception {
public:
    ~CannotDelete() noexcept override = default;

    virtual String8 GetContainerName() const noexcept = 0;
    virtual const IComponent* GetComponent() const noexcept = 0;
    virtual Int64 GetLowerLimit() const noexcept = 0;
};

} // namespace Smp
