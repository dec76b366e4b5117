#pragma once

#include "Smp/IField.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A field with named parts.
class IStructureField : public virtual IField {
public:
    ~IStructureField() noexcept override = default;

    /// Its parts.
    virtual const FieldCollection* GetFields() const = 0;
    /// Null if there is none of this name.
    virtual IField* GetField(String8 name) const = 0;
};

} // namespace Smp
