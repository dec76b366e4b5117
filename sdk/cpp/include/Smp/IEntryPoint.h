#pragma once

#include "Smp/ICollection.h"
#include "Smp/IObject.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// Code that the scheduler or a global event can run.
class IEntryPoint : public virtual IObject {
public:
    ~IEntryPoint() noexcept override = default;

    /// Runs it now.
    virtual void Execute() const = 0;
};

using EntryPointCollection = ICollection<IEntryPoint>;

} // namespace Smp
