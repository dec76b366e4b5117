#pragma once

#include "Smp/Exception.h"
#include "Smp/IComponent.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A reference would fall below its lower bound.
class CannotRemove : public virtual Exception {
public:
    ~CannotRemove() noexcept override = default;

    virtual String8 GetReferenceName() const noexcept = 0;
    virtual const IComponent* GetComponent() const noexcept = 0;
    virtual Int64 GetLowerLimit() const noexcept = 0;
};

} // namespace Smp
