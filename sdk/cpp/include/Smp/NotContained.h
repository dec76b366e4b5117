#pragma once

#include "Smp/Exception.h"
#include "Smp/IComponent.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A component is not in a container.
class NotContained : public virtual Exception {
public:
    ~NotContained() noexcept override = default;

    virtual String8 GetContainerName() const noexcept = 0;
    virtual const IComponent* GetComponent() const noexcept = 0;
};

} // namespace Smp
