#pragma once

#include "Smp/Exception.h"
#include "Smp/IEntryPoint.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {
namespace Services {

/// An entry point is subscribed to a global event already.
class EntryPointAlreadySubscribed : public virtual Exception {
public:
    ~EntryPointAlreadySubscribed() noexcept override = default;

    virtual const IEntryPoint* GetEntryPoint() const noexcept = 0;
    virtual String8 GetEventName() const noexcept = 0;
};

} // namespace Services
} // namespace Smp
