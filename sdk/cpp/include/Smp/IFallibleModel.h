#pragma once

#include "Smp/IFailure.h"
#include "Smp/IModel.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A model with failures.
class IFallibleModel : public virtual IModel {
public:
    ~IFallibleModel() noexcept override = default;

    /// Whether any of them is set.
    virtual Bool IsFailed() const = 0;
    /// All its failures.
    virtual const FailureCollection* GetFailures() const = 0;
    /// Null if there is none of this name.
    virtual IFailure* GetFailure(String8 name) const = 0;
};

} // namespace Smp
