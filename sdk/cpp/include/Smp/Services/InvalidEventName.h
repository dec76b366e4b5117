#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {
namespace Services {

/// A global event's name is empty.
class InvalidEventName : public virtual Exception {
public:
    ~InvalidEventName() noexcept override = default;
};

} // namespace Services
} // namespace Smp
