// The components of other packages.
#pragma once

#include "calls.h"
#include "handles.h"
#include "wasmp/Proxy.h"

#include <functional>
#include <map>
#include <optional>

namespace wasmp::bridge {

/// What is behind a `Proxy`. It asks the simulator for no more than the model asks it for, since a
/// restricted package may call what it cannot list.
class Remote {
public:
    explicit Remote(Proxy& its) : proxy(its), table(&its) {}

    static Remote& Of(const Proxy& proxy) { return *proxy.remoteComponent; }

    /// The proxy that fits a component best. It lives as long as the package.
    static Proxy* Shared(ComponentId id);
    /// Offers each proxy that fits until `take` does not throw `InvalidObjectType`, and gives that.
    /// With `isGift`, `take` gets one to own.
    static Proxy* Offer(ComponentId id, bool isGift, const std::function<void(Proxy*)>& take);
    /// A proxy for a component that is made once a container takes it.
    static Proxy* Plan(const Smp::Uuid& factory, Smp::String8 name, Smp::String8 description,
                       Smp::IObject* parent);

    void Bind(ComponentId component);
    ComponentId Id();
    const Object& Identity();
    const Smp::Uuid& Factory();
    /// Has the proxy list the component's members.
    const Table& Load();
    Smp::IObject* MemberAt(std::uint32_t index);
    MemberId MemberNamed(const std::string& name);

    /// What the last call gave back.
    Leaves results;

private:
    struct Entry {
        std::unique_ptr<Smp::IObject> object;
        Known known;
    };

    std::unique_ptr<Smp::IObject> MakeMember(MemberId member,
                                             const wit_publication_member_def_t& def);

    Proxy& proxy;
    std::optional<ComponentId> id;
    Known known;
    std::optional<Object> identity;
    std::optional<Smp::Uuid> factory;
    Table table;
    std::vector<std::unique_ptr<Entry>> members;
    /// Whether the component is past publishing, and all that it has published is here.
    bool isLoaded = false;
    std::map<std::string, MemberId> byName;
};

/// One of the simulator's own two containers.
std::unique_ptr<Smp::IContainer> TopContainer(Smp::String8 name, std::uint32_t index);

/// Fills a collection with components.
template <typename List>
const Smp::ComponentCollection* Refill(Collection<Smp::IComponent>& components, const List& ids) {
    components.Clear();
    for (const auto id : Items(ids)) {
        if (auto* component = ComponentAt(id)) {
            components.Add(component);
        }
    }
    return &components;
}

} // namespace wasmp::bridge
