#pragma once

#include "Smp/ICollection.h"
#include "Smp/IPersist.h"
#include "Smp/PrimitiveTypes.h"
#include "Smp/Publication/IType.h"
#include "Smp/ViewKind.h"

namespace Smp {

/// A published value, or an item or a part of one.
class IField : public virtual IPersist {
public:
    ~IField() noexcept override = default;

    /// Who is shown it.
    virtual ViewKind GetView() const = 0;
    /// Whether breakpoints hold it.
    virtual Bool IsState() const = 0;
    /// Whether a link may write it.
    virtual Bool IsInput() const = 0;
    /// Whether a link may read it.
    virtual Bool IsOutput() const = 0;
    /// Its type in the registry.
    virtual const Publication::IType* GetType() const = 0;
};

using FieldCollection = ICollection<IField>;

} // namespace Smp
