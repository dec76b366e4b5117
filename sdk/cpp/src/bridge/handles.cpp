#include "handles.h"

#include "fields.h"
#include "instance.h"
#include "remote.h"

#include <optional>
#include <unordered_map>

namespace wasmp::bridge {
namespace {

struct Record {
    ObjectId id;
    const Known* keeper;
};

std::unordered_map<const Smp::IObject*, Record> records;

std::optional<ObjectId> Locate(const Smp::IObject* object) {
    if (object == nullptr) {
        return {};
    }
    if (const auto* id = Recorded(object)) {
        return *id;
    }
    if (object == &Simulator()) {
        return AsObject(simulatorId);
    }
    const auto parent = Locate(object->GetParent());
    if (!parent) {
        return {};
    }
    if (auto* owner = InstanceAt(parent->val.component)) {
        owner->Discover();
    }
    if (const auto* id = Recorded(object)) {
        return *id;
    }
    // What is left is a standard service, or lies inside a field that a model implements.
    const auto name = Utf8(object->GetName());
    const bool hasPath =
        object == StandardService(name) || dynamic_cast<const Smp::IField*>(object) != nullptr;
    ObjectId id;
    return hasPath && Seek(id, wit_resolver_resolve_relative, *parent, Lend(name))
               ? std::optional(id)
               : std::nullopt;
}

} // namespace

void Known::Remember(const Smp::IObject* object, ObjectId id) {
    Forget();
    remembered = object;
    records[object] = {id, this};
}

void Known::Forget() {
    // A newer object may have taken the address.
    const auto found = records.find(std::exchange(remembered, nullptr));
    if (found != records.end() && found->second.keeper == this) {
        records.erase(found);
    }
}

const ObjectId* Recorded(const Smp::IObject* object) {
    const auto found = records.find(object);
    return found != records.end() ? &found->second.id : nullptr;
}

std::string KnownPath(const Smp::IObject* object) {
    const auto* id = Recorded(object);
    if (id == nullptr) {
        return "";
    }
    Cut();
    wit_objects_object_info_t info;
    if (wit_types_exception_t thrown; !Attempt(wit_objects_describe, thrown, *id, &info)) {
        Free(&thrown);
        return "";
    }
    return Lift(Owned(info).path);
}

ObjectId HandleOf(const Smp::IObject* object) {
    if (const auto id = Locate(object)) {
        return *id;
    }
    const auto name = object != nullptr ? "`" + Utf8(object->GetName()) + "`" : "a null pointer";
    throw Exception<Smp::InvalidObjectType>(
        nullptr, name + " is not published, or is in no container", {.objects = {object}});
}

// Each case of an object starts with the one before it.
ComponentId ComponentOf(const Smp::IComponent* component) {
    return HandleOf(component).val.component;
}

FieldId FieldOf(const Smp::IField* field) {
    const auto id = HandleOf(field);
    return id.tag == WIT_TYPES_OBJECT_FIELD ? id.val.field : FieldId{id.val.member, 0};
}

MemberId EntryPointOf(const Smp::IEntryPoint* entryPoint) {
    if (entryPoint == nullptr) {
        return HandleOf(nullptr).val.member;
    }
    const auto id = Locate(entryPoint);
    return id ? id->val.member : AnnexEntryPoint(*entryPoint);
}

MemberId SinkOf(Smp::IEventSink* sink) {
    if (sink == nullptr) {
        return HandleOf(nullptr).val.member;
    }
    const auto id = Locate(sink);
    return id ? id->val.member : AnnexSink(*sink);
}

Smp::IComponent* ComponentAt(ComponentId id) {
    if (const auto* instance = InstanceAt(id)) {
        return instance->object;
    }
    return id != simulatorId ? Remote::Shared(id) : nullptr;
}

Smp::IObject* ObjectAt(const ObjectId& id) {
    const auto component = id.val.component;
    if (id.tag == WIT_TYPES_OBJECT_COMPONENT) {
        return component == simulatorId ? static_cast<Smp::IObject*>(&Simulator())
                                        : ComponentAt(component);
    }
    if (id.tag == WIT_TYPES_OBJECT_FIELD && id.val.field.element != 0) {
        const Owned info(Ask<wit_objects_object_info_t>(wit_objects_describe, id));
        return Inside(dynamic_cast<Smp::IField*>(ObjectAt(info.parent.val)), Lift(info.name));
    }
    const auto index = id.val.member.index;
    if (component == simulatorId) {
        return Simulator().GetContainers()->at(size_t{index});
    }
    if (const auto* instance = InstanceAt(component)) {
        return index < instance->ports.size() && instance->ports[index]
                   ? instance->ports[index]->object
                   : nullptr;
    }
    return Remote::Of(*Remote::Shared(component)).MemberAt(index);
}

Smp::IObject* Resolve(Smp::String8 path, const Smp::IObject* origin) {
    const auto text = Utf8(path);
    ObjectId id;
    if (origin != nullptr ? !Seek(id, wit_resolver_resolve_relative, HandleOf(origin), Lend(text))
                          : !Seek(id, wit_resolver_resolve_absolute, Lend(text))) {
        return nullptr;
    }
    auto* object = ObjectAt(id);
    if (dynamic_cast<Proxy*>(object) != nullptr && object->GetParent() == &Simulator()) {
        if (auto* service = StandardService(object->GetName())) {
            return service;
        }
    }
    return object;
}

} // namespace wasmp::bridge
