#pragma once

#include "Smp/Exception.h"
#include "Smp/IEntryPoint.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {
namespace Services {

/// An entry point is not subscribed to a global event.
class EntryPointNotSubscribed : public virtual Exception {
public:
    ~EntryPointNotSubscribed() noexcept override = default;

    virtual const IEntryPoint* GetEntryPoint() const noexcept = 0;
    virtual String8 GetEventName() const noexcept = 0;
};

} // namespace Services
} // namespace Smp
