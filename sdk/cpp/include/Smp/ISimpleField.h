#pragma once

#include "Smp/AnySimple.h"
#include "Smp/IField.h"
#include "Smp/InvalidFieldValue.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A field that holds one value.
class ISimpleField : public virtual IField {
public:
    ~ISimpleField() noexcept override = default;

    /// The kind of that value.
    virtual PrimitiveTypeKind GetPrimitiveTypeKind() const = 0;
    /// What it holds.
    virtual AnySimple GetValue() const = 0;
    /// Throws InvalidFieldValue.
    virtual void SetValue(AnySimple value) = 0;
};

} // namespace Smp
