// Interfaces and exceptions across packages, where no pointer can go. Only wasmp has these.
#pragma once

#include "wasmp/Component.h"

#include <initializer_list>
#include <memory>
#include <vector>

namespace wasmp {
namespace bridge {
class Remote;
} // namespace bridge

/// A variable of a registered type. A `String8` is the address of the pointer.
struct Value {
    Smp::Uuid type = Smp::Uuids::Uuid_Void;
    /// It is written only where the value is a result.
    const void* address = nullptr;
    /// For `CallOperation`: which way the parameter travels.
    Smp::Publication::ParameterDirectionKind direction =
        Smp::Publication::ParameterDirectionKind::PDK_In;
};

/// A component of another package, as the standard's interfaces show it.
///
/// To call it through an interface of its own, derive from this and from that interface, write each
/// method with `CallOperation`, `ReadProperty` or `WriteProperty`, and use `RegisterProxy`.
class Proxy : public Model, public virtual Smp::IService {
public:
    Proxy();
    ~Proxy() noexcept override;

    Smp::String8 GetName() const override;
    Smp::String8 GetDescription() const override;
    Smp::IObject* GetParent() const override;
    Smp::ComponentStateKind GetState() const override;
    const Smp::Uuid& GetUuid() const override;
    /// Does nothing: the simulator takes the component through its steps.
    void Disconnect() override {}

    Smp::IField* GetField(Smp::String8 fullName) const override;
    const Smp::FieldCollection* GetFields() const override;
    const Smp::PropertyCollection* GetProperties() const override;
    const Smp::OperationCollection* GetOperations() const override;
    const Smp::ContainerCollection* GetContainers() const override;
    const Smp::ReferenceCollection* GetReferences() const override;
    const Smp::EntryPointCollection* GetEntryPoints() const override;
    const Smp::EventSinkCollection* GetEventSinks() const override;
    const Smp::EventSourceCollection* GetEventSources() const override;
    const Smp::FailureCollection* GetFailures() const override;
    Smp::IRequest* CreateRequest(Smp::String8 operationName) override;
    void Invoke(Smp::IRequest* request) override;
    void DeleteRequest(Smp::IRequest* request) override;

protected:
    /// Calls an operation with all its parameters in order, and writes those that come back.
    /// A `String8` that comes back lives until the next call through this proxy.
    void CallOperation(Smp::String8 name, std::initializer_list<Value> parameters,
                       Value result = {}) const;
    /// Calls a getter.
    void ReadProperty(Smp::String8 name, Value result) const;
    /// Calls a setter.
    void WriteProperty(Smp::String8 name, Value value) const;

private:
    friend class bridge::Remote;

    std::unique_ptr<bridge::Remote> remoteComponent;
};

/// Says how to make a proxy for the components of other packages that implement an interface.
///
/// A reference or a container gets the first proxy that it accepts, and the resolver gives the
/// first that fits. Later ones are tried first, so register an interface after its bases.
void RegisterProxy(Smp::Uuid interface, Proxy* (*make)());

/// Registers the class `P`, which has a default constructor.
template <typename P> void RegisterProxy(Smp::Uuid interface) {
    RegisterProxy(interface, []() -> Proxy* { return new P(); });
}

/// The component itself if it is in this package, or else its proxy for an interface, or null.
/// It finds an interface that a `dynamic_cast` of another of the component's proxies would miss.
Smp::IComponent* ViewAs(Smp::IComponent* component, Smp::Uuid interface);

/// Tells other packages the interfaces and base models of a model. Call it before
/// `RegisterFactory`. Their operations and properties must be published under their own names.
void Implements(Smp::Uuid model, std::initializer_list<Smp::Uuid> interfaces);

/// Gives `wasmp export` the qualified name of an interface, such as `Power::ISwitch`. Call it once,
/// from `Initialise`.
void DescribeInterface(Smp::Uuid interface, Smp::String8 name, Smp::String8 description = "");

/// Has an exception of this name from another package passed to `rethrow`, which throws it as the
/// class that this package catches. The standard's need none.
void RegisterException(Smp::String8 name, void (*rethrow)(const Smp::Exception& arrived));

/// Moves whole values, arrays and structures too, between a request and variables.
class Arguments {
public:
    /// The name under which to get or set the return value.
    static constexpr Smp::String8 result = "return";

    explicit Arguments(Smp::IRequest& call) : request(call) {}

    /// Reads a parameter. A setter's has its property's name. A `String8` lives as long as this.
    void Get(Smp::String8 name, Value variable);
    /// Writes a parameter.
    void Set(Smp::String8 name, Value variable);

private:
    Smp::IRequest& request;
    std::vector<std::vector<Smp::AnySimple>> kept;
};

} // namespace wasmp
