#pragma once

#include "Smp/PrimitiveTypes.h"
#include "Smp/Publication/IType.h"

namespace Smp {
namespace Publication {

/// A fixed number of items of one type.
class IArrayType : public virtual IType {
public:
    ~IArrayType() noexcept override = default;

    /// The number of items.
    virtual UInt64 GetSize() const = 0;
    /// Their type.
    virtual const IType* GetItemType() const = 0;
};

} // namespace Publication
} // namespace Smp
