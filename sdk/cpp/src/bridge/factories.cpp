// This package's factories.
#include "instance.h"
#include "wasmp/Factory.h"
#include "wasmp/Proxy.h"

#include <map>

namespace wasmp::bridge {
namespace {

/// Null for a class whose instances only models make.
std::map<Smp::Uuid, std::unique_ptr<Smp::IFactory>> ownFactories;
std::map<Smp::Uuid, std::vector<wit_types_uuid_t>> interfacesOf;

/// An instance declares its members as it is made, since C++ has no way to ask a class for them.
void DeclareFactory(const Smp::Uuid& uuid, const std::string& name, const std::string& description,
                    bool isPersistent) {
    TellAbout({.names = {"", name}}, wit_publication_register_factory,
              wit_publication_factory_def_t{Lower(uuid),
                                            Lend(name),
                                            Lend(description),
                                            Lend<wit_publication_list_uuid_t>(interfacesOf[uuid]),
                                            {},
                                            isPersistent,
                                            true,
                                            {}});
}

} // namespace

void RegisterFactory(Smp::IFactory* factory) {
    if (factory == nullptr) {
        throw Exception<Smp::InvalidObjectType>(nullptr, "a null pointer is no factory");
    }
    std::unique_ptr<Smp::IFactory> owned(factory);
    const auto* traits = dynamic_cast<IFactoryTraits*>(factory);
    const auto name = Utf8(factory->GetTypeName());
    DeclareFactory(factory->GetUuid(), name.substr(name.starts_with("::") ? 2 : 0),
                   Utf8(factory->GetDescription()), traits == nullptr || traits->IsPersistent());
    ownFactories[factory->GetUuid()] = std::move(owned);
}

Smp::IFactory* OwnFactory(const Smp::Uuid& uuid) {
    const auto found = ownFactories.find(uuid);
    return found != ownFactories.end() ? found->second.get() : nullptr;
}

bool IsOwn(ComponentId id) {
    wit_objects_component_info_t info;
    return Seek(info, wit_objects_describe_component, id) &&
           ownFactories.contains(Lift(info.factory));
}

Smp::Uuid FactoryFor(Smp::IComponent& component) {
    Smp::Uuid claimed;
    try {
        claimed = component.GetUuid();
    } catch (const Smp::Exception&) {
        // Some kits throw for a class that has no UUID.
        claimed = {};
    }
    if (OwnFactory(claimed) != nullptr) {
        return claimed;
    }
    const auto uuid = DerivedUuid(wasmpPackageName + std::string(" ") + typeid(component).name());
    if (!ownFactories.contains(uuid)) {
        if (claimed != Smp::Uuid()) {
            interfacesOf[uuid] = interfacesOf[claimed];
            interfacesOf[uuid].push_back(Lower(claimed));
        }
        DeclareFactory(uuid, wasmpPackageName + ("::" + ClassName(typeid(component))),
                       "Made only by other models.",
                       dynamic_cast<Smp::IPersist*>(&component) != nullptr);
        ownFactories[uuid] = nullptr;
    }
    return uuid;
}

} // namespace wasmp::bridge

void wasmp::Implements(Smp::Uuid model, std::initializer_list<Smp::Uuid> interfaces) {
    if (bridge::OwnFactory(model) != nullptr) {
        bridge::Throw("InvalidSimulatorState", "call wasmp::Implements before RegisterFactory");
    }
    for (const auto& interface : interfaces) {
        bridge::interfacesOf[model].push_back(bridge::Lower(interface));
    }
}

void wasmp::DescribeInterface(Smp::Uuid interface, Smp::String8 name, Smp::String8 description) {
    if (bridge::TypeRegistry().GetType(bridge::describeRequest) != nullptr) {
        bridge::interfacesOf[interface].push_back(bridge::Lower(bridge::interfaceMark));
        bridge::DeclareFactory(interface, bridge::Utf8(name), bridge::Utf8(description), false);
    }
}
