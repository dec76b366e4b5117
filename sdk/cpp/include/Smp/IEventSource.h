#pragma once

#include "Smp/EventSinkAlreadySubscribed.h"
#include "Smp/EventSinkNotSubscribed.h"
#include "Smp/ICollection.h"
#include "Smp/IEventSink.h"
#include "Smp/IObject.h"
#include "Smp/InvalidEventSink.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// The sending end of event links.
class IEventSource : public virtual IObject {
public:
    ~IEventSource() noexcept override = default;

    /// Throws EventSinkAlreadySubscribed, or InvalidEventSink if the arguments differ in kind.
    virtual void Subscribe(IEventSink* eventSink) = 0;
    /// Throws EventSinkNotSubscribed.
    virtual void Unsubscribe(IEventSink* eventSink) = 0;
};

using EventSourceCollection = ICollection<IEventSource>;

} // namespace Smp
