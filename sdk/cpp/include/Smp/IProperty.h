#pragma once

#include "Smp/AccessKind.h"
#include "Smp/AnySimple.h"
#include "Smp/ICollection.h"
#include "Smp/IObject.h"
#include "Smp/PrimitiveTypes.h"
#include "Smp/Publication/IType.h"
#include "Smp/ViewKind.h"

namespace Smp {

/// A published value behind a getter and a setter.
class IProperty : public virtual IObject {
public:
    ~IProperty() noexcept override = default;

    /// Its type in the registry.
    virtual Publication::IType* GetType() const = 0;
    /// Which of the two it has.
    virtual AccessKind GetAccess() const = 0;
    /// Who is shown it.
    virtual ViewKind GetView() const = 0;
    /// Calls the getter.
    virtual AnySimple GetValue() const = 0;
    /// Calls the setter.
    virtual void SetValue(AnySimple value) = 0;
};

using PropertyCollection = ICollection<IProperty>;

} // namespace Smp
