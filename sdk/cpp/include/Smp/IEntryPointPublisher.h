#pragma once

#include "Smp/IEntryPoint.h"
#include "Smp/IObject.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// An object whose entry points can be found by name.
class IEntryPointPublisher : public virtual IObject {
public:
    ~IEntryPointPublisher() noexcept override = default;

    /// All its entry points.
    virtual const EntryPointCollection* GetEntryPoints() const = 0;
    /// Null if there is none of this name.
    virtual IEntryPoint* GetEntryPoint(String8 name) const = 0;
};

} // namespace Smp
