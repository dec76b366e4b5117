#pragma once

#include "Smp/IField.h"
#include "Smp/InvalidArrayIndex.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// An array whose items are fields.
class IArrayField : public virtual IField {
public:
    ~IArrayField() noexcept override = default;

    /// The number of items.
    virtual UInt64 GetSize() const = 0;
    /// Throws InvalidArrayIndex.
    virtual IField* GetItem(UInt64 index) const = 0;
};

} // namespace Smp
