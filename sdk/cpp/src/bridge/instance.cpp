#include "instance.h"

#include "Smp/IAggregate.h"
#include "Smp/IEntryPointPublisher.h"
#include "Smp/IEventConsumer.h"
#include "Smp/IEventProvider.h"
#include "Smp/IFallibleModel.h"
#include "publication.h"
#include "wasmp/Members.h"

#include <deque>

namespace wasmp::bridge {
namespace {

std::deque<std::function<void()>> backlog;

/// Calls `visit` with each new member of a collection, if the component has that collection.
template <typename Owner, typename T, typename Visit>
void ForEachNew(const Instance& instance, const Smp::ICollection<T>* (Owner::*list)() const,
                Visit visit) {
    const auto* owner = dynamic_cast<const Owner*>(instance.object);
    const auto* members = owner != nullptr ? (owner->*list)() : nullptr;
    for (size_t i = 0; members != nullptr && i < members->size(); ++i) {
        T* member = members->at(i);
        if (const auto* id = Recorded(member); id == nullptr || id->val.component != instance.id) {
            visit(member);
        }
    }
}

Declaration DeclarationOf(const Smp::IObject& member) {
    const auto* declaration = dynamic_cast<const Declaration*>(&member);
    return declaration != nullptr ? *declaration : Declaration();
}

wit_types_uuid_t ArgumentOf(const Smp::IObject& member, Kind kind) {
    const auto type = DeclarationOf(member).declaredType;
    return Lower((type != Smp::Uuid() ? SealedType(type) : PrimitiveType(kind)).uuid);
}

/// Where no type is declared, only the model's own `AddComponent` checks what they accept.
template <typename T> wit_publication_bounds_t BoundsOf(const T& holder) {
    const auto upper = holder.GetUpper();
    const auto type = DeclarationOf(holder).declaredType;
    return {{type != Smp::Uuid(), Lower(type)},
            static_cast<std::uint32_t>(std::max<Smp::Int64>(holder.GetLower(), 0)),
            {std::in_range<std::uint32_t>(upper), static_cast<std::uint32_t>(upper)}};
}

void DeclareNewMembers(Instance& instance) {
    const auto add = [&](auto* member, const wit_publication_member_kind_t& kind, auto port) {
        const auto view = DeclarationOf(*member).declaredView;
        return &instance.Keep(instance.Declare(*member, view, kind), member, std::move(port));
    };
    ForEachNew(instance, &Smp::IEntryPointPublisher::GetEntryPoints, [&](auto* entryPoint) {
        add(entryPoint, {WIT_PUBLICATION_MEMBER_KIND_ENTRY_POINT},
            std::make_unique<PortOf<Smp::IEntryPoint>>(entryPoint));
    });
    ForEachNew(instance, &Smp::IEventConsumer::GetEventSinks, [&](auto* sink) {
        const auto type = ArgumentOf(*sink, sink->GetEventArgType());
        add(sink, {WIT_PUBLICATION_MEMBER_KIND_EVENT_SINK, {.event_sink = type}},
            std::make_unique<PortOf<Smp::IEventSink>>(sink));
    });
    ForEachNew(instance, &Smp::IEventProvider::GetEventSources, [&](auto* source) {
        auto port = std::make_unique<SourcePort>(*source);
        const auto type = ArgumentOf(*source, port->GetEventArgType());
        add(source, {WIT_PUBLICATION_MEMBER_KIND_EVENT_SOURCE, {.event_source = type}},
            std::move(port));
    });
    ForEachNew(instance, &Smp::IFallibleModel::GetFailures, [&](auto* failure) {
        instance.state.push_back(
            add(failure, {WIT_PUBLICATION_MEMBER_KIND_FAILURE},
                std::make_unique<FieldPort>(PrimitiveType(Kind::PTK_Bool), CellsOf(*failure))));
    });
    ForEachNew(instance, &Smp::IAggregate::GetReferences, [&](auto* reference) {
        instance.references.push_back(add(
            reference, {WIT_PUBLICATION_MEMBER_KIND_REFERENCE, {.reference = BoundsOf(*reference)}},
            std::make_unique<ReferencePort>(*reference)));
    });
    ForEachNew(instance, &Smp::IComposite::GetContainers, [&](auto* container) {
        instance.containers.push_back(add(
            container, {WIT_PUBLICATION_MEMBER_KIND_CONTAINER, {.container = BoundsOf(*container)}},
            std::make_unique<ContainerPort>(*container)));
    });
}

} // namespace

void Later(std::function<void()> work) {
    backlog.push_back(std::move(work));
    hasBacklog = true;
}

void WorkOffBacklog() {
    // What is added meanwhile waits for the next time.
    for (size_t left = backlog.size(); left != 0 && !backlog.empty(); --left) {
        const auto work = std::move(backlog.front());
        backlog.pop_front();
        hasBacklog = !backlog.empty();
        work();
    }
}

Instance::Instance(ComponentId itsId) : id(itsId) {
    const Object hidden("unlisted",
                        "Stands in for the entry points and sinks that the model does not list.",
                        nullptr);
    const wit_publication_bounds_t bounds{{true, Lower(internalMark)}, 0, {}};
    annexes = Declare(hidden, Smp::ViewKind::VK_None,
                      {WIT_PUBLICATION_MEMBER_KIND_CONTAINER, {.container = bounds}});
}

Instance::~Instance() = default;

MemberId Instance::Declare(const Smp::IObject& member, Smp::ViewKind view,
                           const wit_publication_member_kind_t& kind) const {
    const auto name = Utf8(member.GetName());
    const auto description = Utf8(member.GetDescription());
    MemberId declared;
    TellAbout({{name}}, wit_publication_publish, id,
              wit_publication_member_def_t{
                  Lend(name), Lend(description), static_cast<wit_types_view_t>(view), kind, {}},
              &declared);
    return declared;
}

void Instance::Discover() {
    if (object == nullptr) {
        return;
    }
    if (isOpen) {
        DeclareNewMembers(*this);
    }
    // NOLINTNEXTLINE(modernize-loop-convert): it may grow.
    for (size_t i = 0; i < containers.size(); ++i) {
        containers[i]->Update();
    }
}

[[gnu::noinline]] void Instance::Settle() {
    WorkOffBacklog();
    isUnsettled = false;
    for (auto* reference : std::vector(references)) {
        if (reference->mustAsk) {
            isUnsettled = true;
            reference->Update();
        }
    }
}

[[gnu::noinline]] void Instance::NoticeChildren() {
    for (size_t i = 0; i < containers.size() && InstanceAt(id) == this; ++i) {
        if (containers[i]->HasChanged()) {
            containers[i]->Update();
        }
    }
}

[[gnu::noinline]] void ThrowGone() {
    Throw("NotFound", "the model has been deleted, or is not made yet");
}

void DiscoverAll() {
    // NOLINTNEXTLINE(modernize-loop-convert): it may grow.
    for (size_t id = 0; id < instances.size(); ++id) {
        if (instances[id]) {
            instances[id]->Discover();
        }
    }
}

} // namespace wasmp::bridge
