#pragma once

#include "Smp/IComponent.h"
#include "Smp/IReference.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A component that refers to others.
class IAggregate : public virtual IComponent {
public:
    ~IAggregate() noexcept override = default;

    /// All its references.
    virtual const ReferenceCollection* GetReferences() const = 0;
    /// Null if there is none of this name.
    virtual IReference* GetReference(String8 name) const = 0;
};

} // namespace Smp
