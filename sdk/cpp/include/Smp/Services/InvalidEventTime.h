#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {
namespace Services {

/// An event would be due in the past.
class InvalidEventTime : public virtual Exception {
public:
    ~InvalidEventTime() noexcept override = default;
};

} // namespace Services
} // namespace Smp
