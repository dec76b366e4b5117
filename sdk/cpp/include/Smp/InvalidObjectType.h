#pragma once

#include "Smp/Exception.h"
#include "Smp/IObject.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// An object lacks the interface that is needed.
class InvalidObjectType : public virtual Exception {
public:
    ~InvalidObjectType() noexcept override = default;

    virtual const IObject* GetInvalidObject() const noexcept = 0;
};

} // namespace Smp
