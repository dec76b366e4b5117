#pragma once

#include "Smp/AnySimple.h"
#include "Smp/ICollection.h"
#include "Smp/IObject.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// The receiving end of an event link.
class IEventSink : public virtual IObject {
public:
    ~IEventSink() noexcept override = default;

    /// `PTK_None` if its events have no argument.
    virtual PrimitiveTypeKind GetEventArgType() const = 0;
    /// Handles one event.
    virtual void Notify(IObject* sender, AnySimple arg) = 0;
};

using EventSinkCollection = ICollection<IEventSink>;

} // namespace Smp
