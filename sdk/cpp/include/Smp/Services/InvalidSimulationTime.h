#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {
namespace Services {

/// Time would go back, or pass the next event.
class InvalidSimulationTime : public virtual Exception {
public:
    ~InvalidSimulationTime() noexcept override = default;

    virtual Duration GetCurrentTime() const noexcept = 0;
    virtual Duration GetProvidedTime() const noexcept = 0;
    virtual Duration GetMaximumTime() const noexcept = 0;
};

} // namespace Services
} // namespace Smp
