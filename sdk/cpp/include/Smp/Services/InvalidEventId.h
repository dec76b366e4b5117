#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"
#include "Smp/Services/EventId.h"

namespace Smp {
namespace Services {

/// There is no such event.
class InvalidEventId : public virtual Exception {
public:
    ~InvalidEventId() noexcept override = default;

    virtual EventId GetInvalidEventId() const noexcept = 0;
};

} // namespace Services
} // namespace Smp
