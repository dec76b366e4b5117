// The exports of `wit/model.wit`.
#include "exports.h"

#include "Smp/ILinkingComponent.h"
#include "publication.h"

#include <cstring>

// What every SMP package defines.
extern "C" bool Initialise(Smp::ISimulator* simulator,
                           Smp::Publication::ITypeRegistry* typeRegistry);
// Calls its `Finalise`, as `../finalise.cpp` explains.
extern "C" bool wasmpFinalise(void* simulator);

namespace wasmp::bridge {
namespace {

using Thrown = wit_types_exception_t*;

/// A step in which a component may publish and create.
template <typename Step> bool Build(ComponentId id, Thrown thrown, Step step) {
    return GuardIn(id, thrown, [&](Instance& instance) {
        instance.Discover();
        step(instance);
        if (instance.publication) {
            instance.publication->Finish();
        }
        instance.Discover();
    });
}

/// Calls an operation or an accessor.
template <typename T> bool CallMember(MemberId id, SharedSignature T::* signature,
                                      const wit_types_leaves_t& arguments,
                                      wit_types_leaves_t& results, Thrown thrown) {
    const Owned owned(arguments);
    return GuardIn(id.component, thrown, [&](Instance& instance) {
        // Nothing reports a child of another package, and between runs anybody may have added one.
        if (!instance.containers.empty() &&
            Simulator().GetState() != Smp::SimulatorStateKind::SSK_Executing) {
            instance.Discover();
        }
        results = Lower(Call(instance.object,
                             instance.PortAt<PortOf<T>>(id.index).member->*signature, Lift(owned)));
    });
}

/// The object that a sink is told has sent the event.
Smp::IObject* SenderOf(MemberId source) {
    const auto* instance = InstanceAt(source.component);
    const auto* port = instance != nullptr
                           ? dynamic_cast<SourcePort*>(instance->ports[source.index].get())
                           : nullptr;
    return port != nullptr && port->sender != nullptr ? port->sender
                                                      : ObjectAt(AsObject(source.component));
}

class Storage final : public Smp::IStorageWriter, public Smp::IStorageReader {
public:
    explicit Storage(const wit_string_t& breakpoint) : name(Lift(Owned(breakpoint))) {}

    void Store(void* address, Smp::UInt64 size) override {
        written.append(static_cast<char*>(address), static_cast<size_t>(size));
    }

    void Restore(void* address, Smp::UInt64 size) override {
        if (size > unread.size()) {
            throw Exception<Smp::CannotRestore>(nullptr, "the model reads more than it has stored");
        }
        unread.remove_prefix(unread.copy(static_cast<char*>(address), static_cast<size_t>(size)));
    }

    Smp::String8 GetStateVectorFileName() const override { return name.c_str(); }
    Smp::String8 GetStateVectorFilePath() const override { return ""; }

    std::string written;
    std::string_view unread;

private:
    std::string name;
};

} // namespace

wit_list_u8_t GiveBytes(std::string_view bytes) {
    wit_string_t copy;
    wit_string_dup_n(&copy, bytes.data(), bytes.size());
    return {copy.ptr, copy.len};
}

extern "C" {

bool exports_wit_factory_initialise(wit_string_t* name, Thrown thrown) {
    return Guard(thrown, [&] {
        if (!Initialise(&Simulator(), &TypeRegistry())) {
            throw Exception<Smp::InvalidLibrary>(nullptr,
                                                 "the package's Initialise has returned false");
        }
        SealTypes();
        RegisterAnnexFactory();
        *name = Give(wasmpPackageName);
    });
}

bool exports_wit_factory_finalise(Thrown thrown) {
    return Guard(thrown, [] {
        WorkOffBacklog();
        if (!wasmpFinalise(&Simulator())) {
            throw Exception<Smp::InvalidLibrary>(nullptr,
                                                 "the package's Finalise has returned false");
        }
    });
}

bool exports_wit_factory_create(wit_types_uuid_t* factory, ComponentId id, Thrown thrown) {
    return Guard(thrown, [&] { Create(Lift(*factory), id); });
}

bool exports_wit_factory_delete(ComponentId id, Thrown thrown) {
    return Guard(thrown, [&] { Delete(id); });
}

bool exports_wit_lifecycle_publish(ComponentId id, Thrown thrown) {
    return Build(id, thrown, [](Instance& instance) {
        instance.publication = std::make_unique<Publication>(instance);
        instance.object->Publish(instance.publication.get());
    });
}

bool exports_wit_lifecycle_configure(ComponentId id, Thrown thrown) {
    const bool isDone = Build(id, thrown, [](const Instance& instance) {
        instance.object->Configure(Simulator().GetLogger(), Simulator().GetLinkRegistry());
    });
    if (auto* instance = InstanceAt(id)) {
        instance->isOpen = !isDone;
    }
    return isDone;
}

bool exports_wit_lifecycle_connect(ComponentId id, Thrown thrown) {
    return Build(id, thrown,
                 [](const Instance& instance) { instance.object->Connect(&Simulator()); });
}

bool exports_wit_lifecycle_disconnect(ComponentId id, Thrown thrown) {
    // A container that has deleted its child has disconnected it too.
    const auto* known = InstanceAt(id);
    return known == nullptr || known->object == nullptr ||
           GuardIn(id, thrown, [](const Instance& instance) { instance.object->Disconnect(); });
}

bool exports_wit_lifecycle_remove_links(ComponentId id, ComponentId target, Thrown thrown) {
    return GuardIn(id, thrown, [&](const Instance& instance) {
        auto* linking = dynamic_cast<Smp::ILinkingComponent*>(instance.object);
        if (linking == nullptr) {
            throw Exception<Smp::CannotDelete>(
                instance.object, "it has added a link, but does not implement ILinkingComponent");
        }
        if (const auto* component = ComponentAt(target)) {
            linking->RemoveLinks(component);
        }
    });
}

bool exports_wit_entry_points_execute(MemberId* entryPoint, Thrown thrown) {
    return Guard(thrown, [&] { Execute(*entryPoint); });
}

void exports_wit_fields_get(MemberId* field, std::uint32_t first, std::uint32_t count,
                            wit_types_leaves_t* leaves) {
    MoveValues([&] {
        *leaves =
            Lower(instances[field->component]->PortAt<FieldPort>(field->index).Read(first, count));
    });
}

void exports_wit_fields_set(MemberId* field, std::uint32_t first, wit_types_leaves_t* leaves) {
    MoveValues([&] {
        const Owned owned(*leaves);
        const auto& port = instances[field->component]->PortAt<FieldPort>(field->index);
        for (const auto& leaf : Items(owned)) {
            port.cells->Set(first++, Lift(leaf));
        }
    });
}

bool exports_wit_event_sinks_notify(MemberId* sink, MemberId* source, wit_types_simple_t* argument,
                                    Thrown thrown) {
    const Owned owned(*argument);
    return GuardIn(sink->component, thrown, [&](const Instance& instance) {
        instance.PortAt<PortOf<Smp::IEventSink>>(sink->index)
            .member->Notify(SenderOf(*source), Lift(owned));
    });
}

bool exports_wit_operations_invoke(MemberId* operation, wit_types_leaves_t* arguments,
                                   wit_types_leaves_t* results, Thrown thrown) {
    return CallMember(*operation, &Operation::signature, *arguments, *results, thrown);
}

bool exports_wit_operations_get_property(MemberId* property, wit_types_leaves_t* value,
                                         Thrown thrown) {
    return CallMember(*property, &Property::getter, {}, *value, thrown);
}

bool exports_wit_operations_set_property(MemberId* property, wit_types_leaves_t* value,
                                         Thrown thrown) {
    wit_types_leaves_t nothing;
    return CallMember(*property, &Property::setter, *value, nothing, thrown);
}

bool exports_wit_persist_store_state(ComponentId id, wit_string_t* breakpoint,
                                     exports_wit_persist_storage_t* stored, Thrown thrown) {
    Storage storage(*breakpoint);
    return GuardIn(id, thrown, [&](const Instance& instance) {
        if (auto* persistent = dynamic_cast<Smp::IPersist*>(instance.object)) {
            persistent->Store(&storage);
        }
        *stored = {GiveBytes(storage.written), {}};
    });
}

bool exports_wit_persist_restore_state(ComponentId id, wit_string_t* breakpoint,
                                       exports_wit_persist_storage_t* stored, Thrown thrown) {
    Storage storage(*breakpoint);
    const Owned owned(*stored);
    storage.unread = {reinterpret_cast<const char*>(owned.data.ptr), owned.data.len};
    return GuardIn(id, thrown, [&](const Instance& instance) {
        if (auto* persistent = dynamic_cast<Smp::IPersist*>(instance.object)) {
            persistent->Restore(&storage);
        }
        if (!storage.unread.empty()) {
            throw Exception<Smp::CannotRestore>(instance.object,
                                                "the model reads less than it has stored");
        }
    });
}

} // extern "C"
} // namespace wasmp::bridge
