#pragma once

#include "Smp/DuplicateName.h"
#include "Smp/InvalidObjectName.h"
#include "Smp/PrimitiveTypes.h"
#include "Smp/Publication/ParameterDirectionKind.h"
#include "Smp/Publication/TypeNotRegistered.h"
#include "Smp/Uuid.h"

namespace Smp {
namespace Publication {

/// Receives the parameters of one operation.
class IPublishOperation {
public:
    virtual ~IPublishOperation() noexcept = default;

    /// Throws InvalidObjectName, DuplicateName or TypeNotRegistered.
    virtual void
    PublishParameter(String8 name, String8 description, Uuid typeUuid,
                     ParameterDirectionKind direction = ParameterDirectionKind::PDK_In) = 0;
};

} // namespace Publication
} // namespace Smp
