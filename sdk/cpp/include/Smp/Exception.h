#pragma once

#include "Smp/IObject.h"
#include "Smp/PrimitiveTypes.h"

#include <exception>

namespace Smp {

/// The base of every SMP exception. One that leaves a package arrives elsewhere under its name.
class Exception : public virtual std::exception {
public:
    ~Exception() noexcept override = default;

    const Char8* what() const noexcept override = 0;
    /// The name of its class, such as `InvalidEventTime`.
    virtual String8 GetName() const noexcept = 0;
    /// What such exceptions mean in general.
    virtual String8 GetDescription() const noexcept = 0;
    /// What happened this time.
    virtual String8 GetMessage() const noexcept = 0;
    /// The object that threw. It may be null.
    virtual const IObject* GetSender() const noexcept = 0;
};

} // namespace Smp
