#pragma once

#include "Smp/Exception.h"
#include "Smp/IComponent.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A component is not in a reference.
class NotReferenced : public virtual Exception {
public:
    ~NotReferenced() noexcept override = default;

    virtual String8 GetReferenceName() const noexcept = 0;
    virtual const IComponent* GetComponent() const noexcept = 0;
};

} // namespace Smp
