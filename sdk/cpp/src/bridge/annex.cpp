// C++ may schedule an entry point that no component lists, but the simulator, its traces and its
// breakpoints know events by path. So each of these gets a child of its model to stand in for it.
#include "instance.h"
#include "remote.h"
#include "wasmp/Kit.h"

#include <cctype>

namespace wasmp::bridge {
namespace {

class Unlisted final : public Model {
public:
    using Model::Model;

    /// Null if a restore has made this, until the model passes the entry point again.
    const Smp::IObject* target = nullptr;
    Known alias;
    EntryPoint execute{"execute", "Runs the entry point.", this, [this] {
                           const auto* entryPoint = dynamic_cast<const Smp::IEntryPoint*>(target);
                           if (entryPoint == nullptr) {
                               throw Exception<Smp::CannotRestore>(
                                   this, "the model has not scheduled this entry point since the "
                                         "restore; list it in IEntryPointPublisher");
                           }
                           entryPoint->Execute();
                       }};
};

Smp::Uuid UnlistedUuid() { return DerivedUuid(wasmpPackageName + std::string(" unlisted")); }

Instance& OwnerOf(const Smp::IObject& member) {
    for (const auto* above = member.GetParent(); above != nullptr; above = above->GetParent()) {
        const auto* id = Recorded(above);
        if (auto* owner = id != nullptr ? InstanceAt(id->val.component) : nullptr) {
            return *owner;
        }
    }
    if (current == nullptr) {
        throw Exception<Smp::InvalidObjectType>(
            nullptr, "`" + Utf8(member.GetName()) + "` belongs to no component",
            {.objects = {&member}});
    }
    return *current;
}

Unlisted& StandIn(const Smp::IObject& member) {
    RegisterAnnexFactory();
    const auto& owner = OwnerOf(member);
    auto stem = "unlisted_" + Utf8(member.GetName());
    std::ranges::replace_if(
        stem, [](unsigned char letter) { return std::isalnum(letter) == 0; }, '_');
    Collection<Smp::IComponent> earlier(nullptr);
    Refill(earlier,
           Owned(Ask<wit_objects_list_component_t>(wit_objects_collection, owner.annexes)));
    for (int number = 1;; ++number) {
        const auto name = number == 1 ? stem : stem + "_" + std::to_string(number);
        auto* found = earlier.at(name.c_str());
        if (found == nullptr) {
            found = ComponentAt(Ask<ComponentId>(wit_objects_create, owner.annexes,
                                                 Lower(UnlistedUuid()), Lend(name), Lend("")));
        }
        if (auto* standIn = dynamic_cast<Unlisted*>(found);
            standIn != nullptr && standIn->target == nullptr) {
            standIn->target = &member;
            return *standIn;
        }
    }
}

} // namespace

void RegisterAnnexFactory() {
    if (OwnFactory(UnlistedUuid()) == nullptr) {
        Implements(UnlistedUuid(), {internalMark});
        Register<Unlisted>(
            &Simulator(), (wasmpPackageName + std::string("::Unlisted")).c_str(),
            "Stands in for an entry point or a sink that its C++ model does not list.",
            UnlistedUuid());
    }
}

MemberId AnnexEntryPoint(const Smp::IEntryPoint& entryPoint) {
    auto& standIn = StandIn(entryPoint);
    const auto id = HandleOf(&standIn.execute);
    standIn.alias.Remember(&entryPoint, id);
    return id.val.member;
}

MemberId AnnexSink(Smp::IEventSink& sink) {
    auto& instance = Living(ComponentOf(&StandIn(sink)));
    const auto type = Lower(PrimitiveType(sink.GetEventArgType()).uuid);
    const auto id =
        instance.Declare(Object("notify", "", nullptr), Smp::ViewKind::VK_All,
                         {WIT_PUBLICATION_MEMBER_KIND_EVENT_SINK, {.event_sink = type}});
    return instance.Keep(id, &sink, std::make_unique<PortOf<Smp::IEventSink>>(&sink)).id;
}

} // namespace wasmp::bridge
