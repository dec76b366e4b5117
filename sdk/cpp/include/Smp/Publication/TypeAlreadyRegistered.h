#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {
namespace Publication {

class IType;

/// Another type has the UUID already.
class TypeAlreadyRegistered : public virtual Exception {
public:
    ~TypeAlreadyRegistered() noexcept override = default;

    virtual String8 GetTypeName() const noexcept = 0;
    virtual const IType* GetType() const noexcept = 0;
};

} // namespace Publication
} // namespace Smp
