#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"
#include "Smp/Uuid.h"

namespace Smp {
namespace Publication {

/// No type has the UUID.
class TypeNotRegistered : public virtual Exception {
public:
    ~TypeNotRegistered() noexcept override = default;

    virtual Uuid GetUuid() const noexcept = 0;
};

} // namespace Publication
} // namespace Smp
