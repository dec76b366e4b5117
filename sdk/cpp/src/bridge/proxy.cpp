// `wasmp::Proxy`, and which class of it a component gets.
#include "instance.h"
#include "remote.h"

#include <ranges>

namespace wasmp {
namespace bridge {
namespace {

using MakeProxy = Proxy* (*)();

struct ProxyClass {
    Smp::Uuid interface;
    MakeProxy make;
};

std::vector<ProxyClass> proxyClasses;
std::map<std::pair<ComponentId, MakeProxy>, std::unique_ptr<Proxy>> sharedProxies;

Proxy* MakePlain() { return new Proxy(); }

bool Fits(ComponentId id, const Smp::Uuid& interface) {
    Cut();
    auto uuid = Lower(interface);
    return wit_objects_implements(id, &uuid);
}

/// The classes that fit a component, best first.
std::vector<MakeProxy> ClassesFor(ComponentId id) {
    std::vector<MakeProxy> classes;
    for (const auto& [interface, make] : std::views::reverse(proxyClasses)) {
        if (Fits(id, interface)) {
            classes.push_back(make);
        }
    }
    classes.push_back(MakePlain);
    return classes;
}

std::unique_ptr<Proxy> NewProxy(ComponentId id, MakeProxy make) {
    std::unique_ptr<Proxy> proxy(make());
    Remote::Of(*proxy).Bind(id);
    return proxy;
}

Proxy* SharedProxy(ComponentId id, MakeProxy make) {
    auto& proxy = sharedProxies[{id, make}];
    if (!proxy) {
        proxy = NewProxy(id, make);
    }
    return proxy.get();
}

Leaves Invoked(MemberId operation, const Leaves& arguments) {
    return Lift(Owned(
        Ask<wit_types_leaves_t>(wit_invocation_invoke, operation, Owned(Lower(arguments)).Lent())));
}

Leaves Got(MemberId property) {
    return Lift(Owned(Ask<wit_types_leaves_t>(wit_invocation_get_property, property)));
}

void Put(MemberId property, const Leaves& value) {
    Tell(wit_invocation_set_property, property, Owned(Lower(value)).Lent());
}

/// Writes what has come back to variables, which must take all of it.
void Deliver(const Leaves& results, const std::vector<Value>& variables) {
    std::span<const Smp::AnySimple> rest = results;
    for (const auto& variable : variables) {
        Unflatten(SealedType(variable.type), const_cast<void*>(variable.address), rest);
    }
    if (!rest.empty()) {
        throw Exception<Smp::InvalidParameterCount>(
            nullptr, "more values have come back than the proxy expects");
    }
}

} // namespace

Proxy* Remote::Shared(ComponentId id) {
    static std::map<ComponentId, Proxy*> best;
    auto& proxy = best[id];
    return proxy = proxy != nullptr ? proxy : SharedProxy(id, ClassesFor(id).front());
}

Proxy* Remote::Offer(ComponentId id, bool isGift, const std::function<void(Proxy*)>& take) {
    std::string reason;
    for (const auto make : ClassesFor(id)) {
        auto gift = isGift ? NewProxy(id, make) : nullptr;
        try {
            take(isGift ? gift.get() : SharedProxy(id, make));
            return isGift ? gift.release() : SharedProxy(id, make);
        } catch (const Smp::InvalidObjectType& refusal) {
            reason = KnownPath(refusal.GetSender()) + " refuses " + KnownPath(Shared(id)) + " (" +
                     Utf8(refusal.GetMessage()) + ")";
        }
    }
    throw Exception<Smp::InvalidObjectType>(
        nullptr,
        reason +
            "; a component of another package needs a proxy for an interface that it implements");
}

Proxy* Remote::Plan(const Smp::Uuid& factory, Smp::String8 name, Smp::String8 description,
                    Smp::IObject* parent) {
    const Owned def(
        Ask<wit_publication_factory_def_t>(wit_publication_get_factory, Lower(factory)));
    MakeProxy best = MakePlain;
    for (const auto& [interface, make] : proxyClasses) {
        const auto isIt = [&](const wit_types_uuid_t& uuid) { return Lift(uuid) == interface; };
        best =
            interface == factory || std::ranges::any_of(Items(def.interfaces), isIt) ? make : best;
    }
    auto* proxy = best();
    Of(*proxy).factory = factory;
    Of(*proxy).identity.emplace(name, description, parent);
    return proxy;
}

void Remote::Bind(ComponentId component) {
    id = component;
    known.Remember(&proxy, AsObject(component));
}

ComponentId Remote::Id() { return id ? *id : ComponentOf(&proxy); }

const Object& Remote::Identity() {
    if (!identity) {
        if (!id) {
            Throw("NotFound", "a proxy stands for nothing until the SDK has made it");
        }
        const Owned info(Ask<wit_objects_object_info_t>(wit_objects_describe, AsObject(*id)));
        return identity.emplace(Lift(info.name).c_str(), Lift(info.description).c_str(),
                                ObjectAt(info.parent.val));
    }
    return *identity;
}

const Smp::Uuid& Remote::Factory() {
    return factory ? *factory
                   : factory.emplace(Lift(
                         Ask<wit_objects_component_info_t>(wit_objects_describe_component, Id())
                             .factory));
}

MemberId Remote::MemberNamed(const std::string& name) {
    const auto found = byName.find(name);
    return found != byName.end()
               ? found->second
               : byName[name] = Ask<MemberId>(wit_objects_get_member, Id(), Lend(name));
}

} // namespace bridge

using namespace bridge;

Proxy::Proxy() : Model("", "", nullptr), remoteComponent(std::make_unique<Remote>(*this)) {}

Proxy::~Proxy() noexcept = default;

Smp::String8 Proxy::GetName() const { return remoteComponent->Identity().GetName(); }
Smp::String8 Proxy::GetDescription() const { return remoteComponent->Identity().GetDescription(); }
Smp::IObject* Proxy::GetParent() const { return remoteComponent->Identity().GetParent(); }
const Smp::Uuid& Proxy::GetUuid() const { return remoteComponent->Factory(); }

Smp::ComponentStateKind Proxy::GetState() const {
    if (Recorded(this) == nullptr) {
        return Smp::ComponentStateKind::CSK_Created;
    }
    wit_objects_component_info_t info;
    return Seek(info, wit_objects_describe_component, remoteComponent->Id())
               ? static_cast<Smp::ComponentStateKind>(info.state)
               : Smp::ComponentStateKind::CSK_Disconnected;
}

Smp::IField* Proxy::GetField(Smp::String8 fullName) const {
    return remoteComponent->Load().FindField(fullName);
}
const Smp::FieldCollection* Proxy::GetFields() const { return &remoteComponent->Load().fields; }
const Smp::PropertyCollection* Proxy::GetProperties() const {
    return &remoteComponent->Load().properties;
}
const Smp::OperationCollection* Proxy::GetOperations() const {
    return &remoteComponent->Load().operations;
}

#define WASMP_LIST_LOADED(Name)                                                                    \
    const Smp::Name##Collection* Proxy::Get##Name##s() const {                                     \
        remoteComponent->Load();                                                                   \
        return &List<Smp::I##Name>();                                                              \
    }
WASMP_LIST_LOADED(Container)
WASMP_LIST_LOADED(Reference)
WASMP_LIST_LOADED(EntryPoint)
WASMP_LIST_LOADED(EventSink)
WASMP_LIST_LOADED(EventSource)
WASMP_LIST_LOADED(Failure)

Smp::IRequest* Proxy::CreateRequest(Smp::String8 operationName) {
    return NewRequest(remoteComponent->Load().FindSignature(operationName));
}

void Proxy::DeleteRequest(Smp::IRequest* request) { delete request; }

void Proxy::Invoke(Smp::IRequest* request) {
    const auto name = request != nullptr ? Utf8(request->GetOperationName()) : "";
    const auto& table = remoteComponent->Load();
    const auto signature = table.FindSignature(name.c_str());
    if (!signature) {
        throw Exception<Smp::InvalidOperationName>(this, "there is no operation `" + name + "`",
                                                   {{name}});
    }
    signature->Check(this, request);
    const auto arguments = signature->Collect(*request, Way::There);
    if (table.operations.at(name.c_str()) != nullptr) {
        signature->Fill(*request, Way::Back,
                        Invoked(remoteComponent->MemberNamed(name), arguments));
    } else if (const auto property = remoteComponent->MemberNamed(name.substr(4));
               signature->isSetter) {
        Put(property, arguments);
    } else {
        signature->Fill(*request, Way::Back, Got(property));
    }
}

void Proxy::CallOperation(Smp::String8 name, std::initializer_list<Value> parameters,
                          Value result) const {
    Leaves arguments;
    std::vector<Value> outputs;
    for (const auto& parameter : parameters) {
        if (Travels(parameter.direction, Way::There)) {
            Flatten(SealedType(parameter.type), parameter.address, arguments);
        }
        if (Travels(parameter.direction, Way::Back)) {
            outputs.push_back(parameter);
        }
    }
    outputs.push_back(result);
    Deliver(remoteComponent->results = Invoked(remoteComponent->MemberNamed(name), arguments),
            outputs);
}

void Proxy::ReadProperty(Smp::String8 name, Value result) const {
    Deliver(remoteComponent->results = Got(remoteComponent->MemberNamed(name)), {result});
}

void Proxy::WriteProperty(Smp::String8 name, Value value) const {
    Leaves leaves;
    Flatten(SealedType(value.type), value.address, leaves);
    Put(remoteComponent->MemberNamed(name), leaves);
}

void RegisterProxy(Smp::Uuid interface, Proxy* (*make)()) {
    proxyClasses.push_back({interface, make});
}

Smp::IComponent* ViewAs(Smp::IComponent* component, Smp::Uuid interface) {
    if (dynamic_cast<Proxy*>(component) == nullptr) {
        return component;
    }
    const auto id = ComponentOf(component);
    const auto found = std::ranges::find(proxyClasses, interface, &ProxyClass::interface);
    return found != proxyClasses.end() && Fits(id, interface) ? SharedProxy(id, found->make)
                                                              : nullptr;
}

} // namespace wasmp
