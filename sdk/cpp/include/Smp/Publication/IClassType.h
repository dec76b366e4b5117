#pragma once

#include "Smp/PrimitiveTypes.h"
#include "Smp/Publication/IStructureType.h"

namespace Smp {
namespace Publication {

/// A structure that may have a base.
class IClassType : public virtual IStructureType {
public:
    ~IClassType() noexcept override = default;
};

} // namespace Publication
} // namespace Smp
