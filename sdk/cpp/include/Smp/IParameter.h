#pragma once

#include "Smp/ICollection.h"
#include "Smp/IObject.h"
#include "Smp/PrimitiveTypes.h"
#include "Smp/Publication/IType.h"
#include "Smp/Publication/ParameterDirectionKind.h"

namespace Smp {

/// A parameter of a published operation.
class IParameter : public virtual IObject {
public:
    ~IParameter() noexcept override = default;

    /// Its type in the registry.
    virtual Publication::IType* GetType() const = 0;
    /// Which way it travels.
    virtual Publication::ParameterDirectionKind GetDirection() const = 0;
};

using ParameterCollection = ICollection<IParameter>;

} // namespace Smp
