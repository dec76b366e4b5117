#pragma once

#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// Anything that has a name and a place in the simulation.
class IObject {
public:
    IObject() = default;
    IObject(const IObject&) = delete;
    IObject(IObject&&) = delete;
    IObject& operator=(const IObject&) = delete;
    IObject& operator=(IObject&&) = delete;
    virtual ~IObject() noexcept = default;

    /// Unique among its siblings, and fixed for life.
    virtual String8 GetName() const = 0;
    /// It may be empty.
    virtual String8 GetDescription() const = 0;
    /// Null for the simulator.
    virtual IObject* GetParent() const = 0;
};

} // namespace Smp
