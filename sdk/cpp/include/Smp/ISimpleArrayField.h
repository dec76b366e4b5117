#pragma once

#include "Smp/AnySimple.h"
#include "Smp/AnySimpleArray.h"
#include "Smp/IArrayField.h"
#include "Smp/IField.h"
#include "Smp/InvalidArrayIndex.h"
#include "Smp/InvalidArraySize.h"
#include "Smp/InvalidArrayValue.h"
#include "Smp/InvalidFieldValue.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// An array whose items, unlike those of an IArrayField, are only values.
class ISimpleArrayField : public virtual IField {
public:
    ~ISimpleArrayField() noexcept override = default;

    /// The number of items.
    virtual UInt64 GetSize() const = 0;
    /// Throws InvalidArrayIndex.
    virtual AnySimple GetValue(UInt64 index) const = 0;
    /// Throws InvalidArrayIndex or InvalidFieldValue.
    virtual void SetValue(UInt64 index, AnySimple value) = 0;
    /// Reads all items. Throws InvalidArraySize.
    virtual void GetValues(UInt64 length, AnySimpleArray values) const = 0;
    /// Writes all items. Throws InvalidArraySize or InvalidArrayValue.
    virtual void SetValues(UInt64 length, AnySimpleArray values) = 0;
};

} // namespace Smp
