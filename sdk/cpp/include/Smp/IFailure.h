#pragma once

#include "Smp/ICollection.h"
#include "Smp/IPersist.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A fault that can be injected.
class IFailure : public virtual IPersist {
public:
    ~IFailure() noexcept override = default;

    /// Sets it.
    virtual void Fail() = 0;
    /// Clears it.
    virtual void Unfail() = 0;
    /// Whether it is set.
    virtual Bool IsFailed() const = 0;
};

using FailureCollection = ICollection<IFailure>;

} // namespace Smp
