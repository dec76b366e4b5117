// Between the pointers that models hold and the handles that the simulator knows.
#pragma once

#include "Smp/ISimulator.h"
#include "host.h"

namespace wasmp::bridge {

inline ObjectId AsObject(ComponentId id) { return {WIT_TYPES_OBJECT_COMPONENT, {.component = id}}; }
inline ObjectId AsObject(MemberId id) { return {WIT_TYPES_OBJECT_MEMBER, {.member = id}}; }
inline ObjectId AsObject(FieldId id) { return {WIT_TYPES_OBJECT_FIELD, {.field = id}}; }

/// Records an object's handle for as long as it lives itself.
class Known {
public:
    Known() = default;
    Known(const Known&) = delete;
    Known& operator=(const Known&) = delete;
    ~Known() { Forget(); }

    void Remember(const Smp::IObject* object, ObjectId id);
    void Forget();

private:
    const Smp::IObject* remembered = nullptr;
};

/// The recorded handle, or null. It does not touch the object, which may be gone.
const ObjectId* Recorded(const Smp::IObject* object);

/// The path of an object with a recorded handle, or else nothing.
std::string KnownPath(const Smp::IObject* object);

/// These tell the simulator of the object if they must, and throw if it is outside the tree.
ObjectId HandleOf(const Smp::IObject* object);
ComponentId ComponentOf(const Smp::IComponent* component);
FieldId FieldOf(const Smp::IField* field);

/// These also take one that no component lists.
MemberId EntryPointOf(const Smp::IEntryPoint* entryPoint);
MemberId SinkOf(Smp::IEventSink* sink);

/// The object itself if it is in this package, or else a stand-in.
Smp::IObject* ObjectAt(const ObjectId& id);
Smp::IComponent* ComponentAt(ComponentId id);

/// The object at a path from `origin`, or at an absolute one. Null if there is none.
Smp::IObject* Resolve(Smp::String8 path, const Smp::IObject* origin = nullptr);

Smp::ISimulator& Simulator();

/// One of the standard's six services, or null.
Smp::IService* StandardService(std::string_view name);

} // namespace wasmp::bridge
