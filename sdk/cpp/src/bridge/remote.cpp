// The members of other packages' components, behind the standard's interfaces.
#include "remote.h"

#include "fields.h"
#include "instance.h"

namespace wasmp::bridge {
namespace {

template <typename I> class Far : public Object, public virtual I {
public:
    using Interface = I;

    Far(const Object& named, MemberId its)
        : Object(named.GetName(), named.GetDescription(), named.GetParent()), id(its) {}

protected:
    MemberId id;
};

struct FarEntryPoint final : Far<Smp::IEntryPoint> {
    using Far::Far;

    void Execute() const override { Tell(wit_invocation_execute, id); }
};

struct FarSource final : Far<Smp::IEventSource> {
    using Far::Far;

    void Subscribe(Smp::IEventSink* sink) override {
        TellAbout({.objects = {this, sink}}, wit_events_subscribe, id, SinkOf(sink));
    }
    void Unsubscribe(Smp::IEventSink* sink) override {
        TellAbout({.objects = {this, sink}}, wit_events_unsubscribe, id, SinkOf(sink));
    }
};

class FarSink final : public Far<Smp::IEventSink> {
public:
    FarSink(const Object& named, MemberId its, Kind itsKind) : Far(named, its), kind(itsKind) {}

    Kind GetEventArgType() const override { return kind; }

    void Notify(Smp::IObject* sender, Smp::AnySimple argument) override {
        // The simulator wants a member of this package for a sender, and every component has this
        // one.
        const auto* from = Recorded(sender);
        const auto* instance = from != nullptr ? InstanceAt(from->val.component) : nullptr;
        instance = instance != nullptr ? instance : current;
        if (instance == nullptr) {
            throw Exception<Smp::InvalidObjectType>(
                this, "the sender is not a component of this package");
        }
        Tell(wit_events_notify, id, instance->annexes, Owned(Lower(argument)).Lent());
    }

private:
    Kind kind;
};

struct FarFailure final : Far<Smp::IFailure> {
    using Far::Far;

    void Fail() override { Set(true); }
    void Unfail() override { Set(false); }
    bool IsFailed() const override {
        return Lift(Owned(Ask<wit_types_leaves_t>(wit_data_flow_read, FieldId{id, 0}))).at(0);
    }
    // The simulator stores failures itself.
    void Store(Smp::IStorageWriter*) override {}
    void Restore(Smp::IStorageReader*) override {}

    void Set(bool isFailed) const {
        wit_types_simple_t value{WIT_TYPES_SIMPLE_BOOL, {.bool_ = isFailed}};
        Tell(wit_data_flow_write, FieldId{id, 0}, wit_types_leaves_t{&value, 1});
    }
};

template <typename I> class FarHolder : public Far<I> {
public:
    FarHolder(const Object& named, MemberId its, const wit_publication_bounds_t& itsBounds)
        : Far<I>(named, its), bounds(itsBounds) {}

    const Smp::ComponentCollection* GetComponents() const override {
        return Refill(components,
                      Owned(Ask<wit_objects_list_component_t>(wit_objects_collection, this->id)));
    }
    Smp::IComponent* GetComponent(Smp::String8 name) const override {
        return GetComponents()->at(name);
    }
    Smp::Int64 GetCount() const override { return GetComponents()->size(); }
    Smp::Int64 GetUpper() const override {
        return bounds.upper.is_some ? Smp::Int64{bounds.upper.val} : -1;
    }
    Smp::Int64 GetLower() const override { return bounds.lower; }

protected:
    Details About(const Smp::IComponent* component, Smp::Int64 bound) const {
        return {{this->GetName()}, {bound}, {component}};
    }

private:
    wit_publication_bounds_t bounds;
    mutable Collection<Smp::IComponent> components{this};
};

struct FarContainer final : FarHolder<Smp::IContainer> {
    using FarHolder::FarHolder;

    void AddComponent(Smp::IComponent* component) override {
        if (component == nullptr || Recorded(component) != nullptr) {
            throw Exception<Smp::InvalidObjectType>(
                this, "it takes only a component that is in no container",
                {.objects = {component}});
        }
        Adopt(id, *component);
    }
    void DeleteComponent(Smp::IComponent* component) override {
        TellAbout(About(component, GetLower()), wit_objects_delete, id, ComponentOf(component));
    }
};

struct FarReference final : FarHolder<Smp::IReference> {
    using FarHolder::FarHolder;

    void AddComponent(Smp::IComponent* component) override {
        TellAbout(About(component, GetUpper()), wit_objects_add_reference, id,
                  ComponentOf(component));
    }
    void RemoveComponent(Smp::IComponent* component) override {
        TellAbout(About(component, GetLower()), wit_objects_remove_reference, id,
                  ComponentOf(component));
    }
};

} // namespace

std::unique_ptr<Smp::IContainer> TopContainer(Smp::String8 name, std::uint32_t index) {
    return std::make_unique<FarContainer>(Object(name, "", &Simulator()),
                                          MemberId{simulatorId, index}, wit_publication_bounds_t{});
}

std::unique_ptr<Smp::IObject> Remote::MakeMember(MemberId member,
                                                 const wit_publication_member_def_t& def) {
    const Object named(Lift(def.name).c_str(), Lift(def.description).c_str(), &proxy);
    const auto view = static_cast<Smp::ViewKind>(def.view);
    const auto listed = [&]<typename T>(std::unique_ptr<T> made) {
        proxy.AddMember<typename T::Interface>(made.get());
        return made;
    };
    const auto& kind = def.kind.val;
    switch (def.kind.tag) {
    case WIT_PUBLICATION_MEMBER_KIND_FIELD: {
        const FieldSite site{&SealedType(Lift(kind.field.type)),
                             {view, kind.field.state, kind.field.input, kind.field.output},
                             {member, 0}};
        auto field = MakeField(named.GetName(), named.GetDescription(), &proxy, site);
        table.fields.Add(field.get());
        return field;
    }
    case WIT_PUBLICATION_MEMBER_KIND_OPERATION: {
        auto operation =
            std::make_unique<Operation>(named.GetName(), named.GetDescription(), &proxy, view);
        for (const auto& [name, description, type, direction] : Items(kind.operation)) {
            operation->AddParameter(Lift(name).c_str(), Lift(description).c_str(),
                                    SealedType(Lift(type)), static_cast<Direction>(direction));
        }
        table.operations.Add(operation.get());
        return operation;
    }
    case WIT_PUBLICATION_MEMBER_KIND_PROPERTY: {
        auto property = std::make_unique<Property>(
            named.GetName(), named.GetDescription(), &proxy, SealedType(Lift(kind.property.type)),
            static_cast<Smp::AccessKind>(kind.property.access), view);
        table.properties.Add(property.get());
        return property;
    }
    case WIT_PUBLICATION_MEMBER_KIND_FAILURE:
        return listed(std::make_unique<FarFailure>(named, member));
    case WIT_PUBLICATION_MEMBER_KIND_ENTRY_POINT:
        return listed(std::make_unique<FarEntryPoint>(named, member));
    case WIT_PUBLICATION_MEMBER_KIND_EVENT_SOURCE:
        return listed(std::make_unique<FarSource>(named, member));
    case WIT_PUBLICATION_MEMBER_KIND_EVENT_SINK:
        return listed(
            std::make_unique<FarSink>(named, member, SealedType(Lift(kind.event_sink)).kind));
    case WIT_PUBLICATION_MEMBER_KIND_CONTAINER:
        return listed(std::make_unique<FarContainer>(named, member, kind.container));
    default:
        return listed(std::make_unique<FarReference>(named, member, kind.reference));
    }
}

const Table& Remote::Load() {
    if (!isLoaded) {
        const bool isFinal = proxy.GetState() > Smp::ComponentStateKind::CSK_Publishing;
        const Owned defs(Ask<wit_objects_list_member_def_t>(wit_objects_members, Id()));
        for (const auto& def : Items(defs).subspan(members.size())) {
            const MemberId member{Id(), members.size()};
            auto object = MakeMember(member, def);
            auto& entry = *members.emplace_back(std::make_unique<Entry>(std::move(object)));
            entry.known.Remember(entry.object.get(), AsObject(member));
        }
        isLoaded = isFinal;
    }
    return table;
}

Smp::IObject* Remote::MemberAt(std::uint32_t index) {
    Load();
    return members.at(index)->object.get();
}

} // namespace wasmp::bridge
