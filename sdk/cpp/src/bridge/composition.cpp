// Making and deleting components, and keeping the models' containers and references in step with
// the simulator's.
#include "Smp/ILinkingComponent.h"
#include "instance.h"
#include "publication.h"
#include "remote.h"

#include <set>

namespace wasmp::bridge {
namespace {

/// The component that the next `Create` is to take, rather than make one.
Smp::IComponent* adoptee = nullptr;

/// Null unless the container is one of a model of this package.
ContainerPort* OwnContainer(MemberId container) {
    const auto* parent = InstanceAt(container.component);
    const bool isOwn =
        parent != nullptr && parent->object != nullptr && container.index != parent->annexes.index;
    return isOwn ? &parent->PortAt<ContainerPort>(container.index) : nullptr;
}

void Dispose(const Instance& instance) {
    if (instance.factory != nullptr) {
        instance.factory->DeleteInstance(instance.object);
    } else {
        delete instance.object;
    }
}

/// Has a container destroy a child. If its lower bound forbids that, it is about to go itself.
void Expel(ContainerPort& port, Smp::IComponent* child) {
    try {
        port.container.DeleteComponent(child);
        port.children.erase(child);
    } catch (const Smp::CannotDelete&) {
        port.children[child] = simulatorId;
    }
}

/// Destroys a deleted component, once none of its calls is under way.
void Destroy(const std::shared_ptr<Instance>& instance) {
    if (instance->isRunning) {
        Later([instance] { Destroy(instance); });
    } else if (instance->object == nullptr) {
        return;
    } else if (auto* port = OwnContainer(instance->home)) {
        Expel(*port, instance->object);
    } else if (!instance->isHeld) {
        Dispose(*instance);
    }
}

/// Notes that a model has destroyed a component, and with it all that its containers held.
void Mourn(ComponentId id) {
    if (auto* instance = InstanceAt(id)) {
        instance->object = nullptr;
        instance->references.clear();
        instance->known.Forget();
        for (const auto* port : std::exchange(instance->containers, {})) {
            for (const auto& [child, childId] : port->children) {
                Mourn(childId);
            }
        }
    }
}

void Construct(Instance& instance, ContainerPort* port) {
    const Owned info(Ask<wit_objects_object_info_t>(wit_objects_describe, AsObject(instance.id)));
    if (instance.factory == nullptr) {
        Throw("NotFound", "this class has no factory: only the model that holds it can make one");
    }
    auto* parent = dynamic_cast<Smp::IComposite*>(ObjectAt(AsObject(instance.home.component)));
    const Scoped making(current, &instance);
    instance.object = instance.factory->CreateInstance(Lift(info.name).c_str(),
                                                       Lift(info.description).c_str(), parent);
    if (instance.object == nullptr) {
        Throw("InvalidObjectType", "the factory has made no instance");
    }
    try {
        if (port != nullptr) {
            port->container.AddComponent(instance.object);
        }
    } catch (...) {
        Dispose(instance);
        instance.object = nullptr;
        throw;
    }
}

} // namespace

void Create(const Smp::Uuid& factory, ComponentId id) {
    auto* given = std::exchange(adoptee, nullptr);
    // In a restore, the parent's constructor may have got there first.
    if (InstanceAt(id) != nullptr) {
        return;
    }
    instances.resize(std::max<size_t>(instances.size(), id + 1));
    auto& instance = *(instances[id] = std::make_unique<Instance>(id));
    instance.factory = OwnFactory(factory);
    instance.home =
        Ask<wit_objects_component_info_t>(wit_objects_describe_component, id).container.val;
    auto* port = OwnContainer(instance.home);
    instance.isHeld = port != nullptr;
    try {
        instance.object = given;
        if (given == nullptr) {
            Construct(instance, port);
        }
        instance.known.Remember(instance.object, AsObject(id));
        if (port != nullptr) {
            port->children[instance.object] = id;
        }
        instance.Discover();
    } catch (...) {
        // The exception may point into the component, which must outlive it.
        const auto exception = CaughtException();
        if (given != nullptr) {
            instance.object = nullptr;
            if (port != nullptr) {
                port->children[given] = simulatorId;
            }
        }
        Delete(id);
        Rethrow(exception);
    }
}

void Delete(ComponentId id) {
    if (InstanceAt(id) == nullptr) {
        return;
    }
    WorkOffBacklog();
    const std::shared_ptr instance = std::move(instances[id]);

    instance->known.Forget();
    for (const auto& other : instances) {
        for (size_t i = 0; other && i < other->references.size(); ++i) {
            other->references[i]->Release(id, instance->object != nullptr);
        }
    }
    Destroy(instance);
}

ComponentId Adopt(MemberId container, Smp::IComponent& component) {
    auto* proxy = dynamic_cast<Proxy*>(&component);
    const auto factory = proxy != nullptr ? proxy->GetUuid() : FactoryFor(component);
    const auto name = Utf8(component.GetName());
    const auto description = Utf8(component.GetDescription());
    const Scoped adopting(adoptee, proxy != nullptr ? nullptr : &component);
    ComponentId id = 0;
    TellAbout({.names = {name}, .objects = {&component}}, wit_objects_create, container,
              Lower(factory), Lend(name), Lend(description), &id);
    if (proxy != nullptr) {
        Remote::Of(*proxy).Bind(id);
    } else if (adoptee != nullptr) {
        // A restore has found the component in the tree already, and has not called `Create`.
        Create(factory, id);
    }
    return id;
}

void ContainerPort::Update() {
    if (isUpdating) {
        return;
    }
    const Scoped updating(isUpdating, true);
    std::vector<Smp::IComponent*> inModel;
    for (size_t i = 0;
         container.GetComponents() != nullptr && i < container.GetComponents()->size(); ++i) {
        inModel.push_back(container.GetComponents()->at(i));
    }

    // What the model has deleted, and what it has added.
    const std::set<Smp::IComponent*> present(inModel.begin(), inModel.end());
    for (const auto [child, childId] : std::vector(std::from_range, children)) {
        if (!present.contains(child) && children.erase(child) != 0 && childId != simulatorId) {
            Mourn(childId);
            Tell(wit_objects_delete, id, childId);
        }
    }
    for (auto* child : inModel) {
        if (!children.contains(child)) {
            const auto childId = Adopt(id, *child);
            children[child] = childId;
        }
    }

    // What the simulator has deleted and added in other packages.
    const Owned listed(Ask<wit_objects_list_component_t>(wit_objects_collection, id));
    std::set<ComponentId> missing(std::from_range, Items(listed));
    for (const auto [child, childId] : std::vector(std::from_range, children)) {
        if (missing.erase(childId) == 0 && childId != simulatorId &&
            dynamic_cast<Proxy*>(child) != nullptr) {
            Expel(*this, child);
        }
    }
    for (const auto childId : missing) {
        if (InstanceAt(childId) == nullptr && !IsOwn(childId)) {
            children[Remote::Offer(childId, true,
                                   [&](auto* proxy) { container.AddComponent(proxy); })] = childId;
        }
    }
}

void ReferencePort::SetRoute(const Route& route) {
    mustAsk = route.tag == EXPORTS_WIT_ROUTING_ROUTE_SIMULATOR;
    instances[id.component]->isUnsettled = true;
    wanted.clear();
    if (route.tag == EXPORTS_WIT_ROUTING_ROUTE_COMPONENTS) {
        wanted.assign_range(Items(route.val.components));
    }
    Later([member = id] {
        if (const auto* owner = InstanceAt(member.component);
            owner != nullptr && owner->object != nullptr) {
            owner->PortAt<ReferencePort>(member.index).Update();
        }
    });
}

void ReferencePort::Update() {
    if (mustAsk) {
        const Owned listed(Ask<wit_objects_list_component_t>(wit_objects_collection, id));
        wanted.assign_range(Items(listed));
    }
    const auto targets = wanted;
    const std::set<ComponentId> kept(std::from_range, targets);
    for (const auto [target, component] : std::vector(std::from_range, held)) {
        if (!kept.contains(target)) {
            Release(target, true);
        }
    }
    for (const auto target : targets) {
        if (!held.try_emplace(target).second) {
            continue;
        }
        if (const auto* instance = InstanceAt(target)) {
            reference.AddComponent(instance->object);
            held[target] = instance->object;
        } else {
            held[target] =
                Remote::Offer(target, false, [&](auto* proxy) { reference.AddComponent(proxy); });
        }
    }
}

void ReferencePort::Release(ComponentId target, bool isAlive) {
    std::erase(wanted, target);
    const auto entry = held.extract(target);
    if (!entry || entry.mapped() == nullptr || !isAlive) {
        return;
    }
    try {
        reference.RemoveComponent(entry.mapped());
    } catch (const Smp::NotReferenced&) {
        // The model has let go already.
        return;
    } catch (const Smp::CannotRemove&) {
        auto* linking = dynamic_cast<Smp::ILinkingComponent*>(reference.GetParent());
        if (linking == nullptr) {
            throw;
        }
        linking->RemoveLinks(entry.mapped());
    }
}

void UpdateReferences() {
    WorkOffBacklog();
    // NOLINTNEXTLINE(modernize-loop-convert): it may grow.
    for (size_t id = 0; id < instances.size(); ++id) {
        for (size_t i = 0; instances[id] && i < instances[id]->references.size(); ++i) {
            instances[id]->references[i]->Update();
        }
    }
}

} // namespace wasmp::bridge
