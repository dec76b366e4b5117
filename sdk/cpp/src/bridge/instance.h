// This package's components, and calls into them.
#pragma once

#include "ports.h"

#include <functional>

namespace wasmp::bridge {

// "Describing a package" in `docs/wit.md` defines these.
constexpr Smp::Uuid describeRequest{0xb7a1f0de, 0x5c3e, 0x4d19, 0x8a64, 0x2f9e00000000};
constexpr Smp::Uuid interfaceMark{0xb7a1f0de, 0x5c3e, 0x4d19, 0x8a64, 0x2f9e00000001};
constexpr Smp::Uuid internalMark{0xb7a1f0de, 0x5c3e, 0x4d19, 0x8a64, 0x2f9e00000004};

/// The package's name, which the build defines.
extern "C" const char* const wasmpPackageName;

/// Has something done before any model's code next runs, where imports may be called.
void Later(std::function<void()> work);
inline bool hasBacklog = false;
void WorkOffBacklog();

class Instance;
class Publication;

/// The one that the simulator has called.
inline Instance* current = nullptr;

class Instance {
public:
    explicit Instance(ComponentId itsId);
    ~Instance();

    /// Runs the model's code, between what keeps it and the simulator in step.
    template <typename Work> [[gnu::always_inline]] void Enter(Work work) {
        if (hasBacklog || isUnsettled) {
            Settle();
        }
        {
            const Scoped entered(current, this);
            const Scoped running(isRunning, true);
            work();
        }
        if (!containers.empty()) {
            NoticeChildren();
        }
    }

    /// Tells the simulator of the members and children that it does not know yet.
    void Discover();

    /// Gives the simulator a member.
    MemberId Declare(const Smp::IObject& member, Smp::ViewKind view,
                     const wit_publication_member_kind_t& kind) const;
    /// Keeps the port of a member that has been declared.
    template <typename P>
    P& Keep(MemberId member, Smp::IObject* itsObject, std::unique_ptr<P> port) {
        port->id = member;
        port->object = itsObject;
        port->known.Remember(itsObject, AsObject(member));
        ports.resize(std::max<size_t>(ports.size(), member.index + 1));
        return static_cast<P&>(*(ports[member.index] = std::move(port)));
    }

    template <typename P> P& PortAt(std::uint32_t index) const {
        return static_cast<P&>(*ports[index]);
    }

    // What each event uses comes first, to share a cache line.
    /// Null while it is being made, and if a model has destroyed it.
    Smp::IComponent* object = nullptr;
    /// By index, with gaps.
    std::vector<std::unique_ptr<Port>> ports;
    std::vector<ContainerPort*> containers;
    bool isRunning = false;
    /// Whether any of its references may change with no notice.
    bool isUnsettled = false;
    /// Whether it may still publish.
    bool isOpen = true;
    /// Whether a container of a C++ model owns it.
    bool isHeld = false;

    ComponentId id;
    Known known;
    /// Null if it was made with `new`.
    Smp::IFactory* factory = nullptr;
    /// The container that holds it.
    MemberId home{};
    /// The hidden container of what stands in for its unlisted members.
    MemberId annexes{};
    std::unique_ptr<Publication> publication;
    /// What breakpoints hold, in order of index.
    std::vector<FieldPort*> state;
    std::vector<ReferencePort*> references;

private:
    void Settle();
    void NoticeChildren();
};

/// By handle.
inline std::vector<std::unique_ptr<Instance>> instances;

/// Null for a component of another package, and for a deleted one.
inline Instance* InstanceAt(ComponentId id) {
    return id < instances.size() ? instances[id].get() : nullptr;
}

[[noreturn]] void ThrowGone();

/// For an export: throws `NotFound` if the component is gone.
inline Instance& Living(ComponentId id) {
    auto* instance = InstanceAt(id);
    if (instance == nullptr || instance->object == nullptr) {
        ThrowGone();
    }
    return *instance;
}

/// Has every component `Discover`.
void DiscoverAll();
/// Brings every reference of the package up to date.
void UpdateReferences();

/// The exports `factory.create` and `factory.delete`.
void Create(const Smp::Uuid& factory, ComponentId id);
void Delete(ComponentId id);

/// Puts a component that a model has made into one of the simulator's containers.
ComponentId Adopt(MemberId container, Smp::IComponent& component);

/// Takes ownership of a factory, and tells the simulator.
void RegisterFactory(Smp::IFactory* factory);
/// One of this package's, or null.
Smp::IFactory* OwnFactory(const Smp::Uuid& uuid);
/// Whether a component is of this package, even if it is not made yet.
bool IsOwn(ComponentId id);
/// The factory that the simulator is to know a component by. It is registered if it must be.
Smp::Uuid FactoryFor(Smp::IComponent& component);

/// Gives a path to an entry point or a sink that no component lists.
MemberId AnnexEntryPoint(const Smp::IEntryPoint& entryPoint);
MemberId AnnexSink(Smp::IEventSink& sink);
void RegisterAnnexFactory();

} // namespace wasmp::bridge
