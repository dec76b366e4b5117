#pragma once

#include "Smp/AnySimple.h"
#include "Smp/ISimpleField.h"
#include "Smp/InvalidFieldValue.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A field that can be made to show a value whatever is written to it.
class IForcibleField : public virtual ISimpleField {
public:
    ~IForcibleField() noexcept override = default;

    /// Throws InvalidFieldValue.
    virtual void Force(AnySimple value) = 0;
    /// Lets it show what was last written.
    virtual void Unforce() = 0;
    /// Whether it is forced or frozen.
    virtual Bool IsForced() = 0;
    /// Forces it to the value that it has.
    virtual void Freeze() = 0;
};

} // namespace Smp
