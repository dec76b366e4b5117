// Base classes for models and services.
#pragma once

#include "Smp/IAggregate.h"
#include "Smp/IDynamicInvocation.h"
#include "Smp/IEntryPointPublisher.h"
#include "Smp/IEventConsumer.h"
#include "Smp/IEventProvider.h"
#include "Smp/IFallibleModel.h"
#include "Smp/IPublication.h"
#include "Smp/ISimulator.h"
#include "wasmp/Exception.h"
#include "wasmp/Object.h"
#include "wasmp/Primitives.h"

#include <functional>
#include <map>
#include <utility>

namespace wasmp {

/// A component whose members, those of `wasmp/Members.h`, list themselves as they are made.
///
/// An override of `Publish`, `Configure`, `Connect` or `Disconnect` must call the one here.
class Component : public Object,
                  public virtual Smp::IComposite,
                  public virtual Smp::IAggregate,
                  public virtual Smp::IDynamicInvocation,
                  public virtual Smp::IEntryPointPublisher,
                  public virtual Smp::IEventConsumer,
                  public virtual Smp::IEventProvider {
    using State = Smp::ComponentStateKind;

public:
    Component(Smp::String8 name, Smp::String8 description, Smp::IComposite* parent)
        : Object(name, description, parent) {}

    void Publish(Smp::IPublication* receiver) override {
        Advance(State::CSK_Created, State::CSK_Publishing);
        own.receiver = receiver;
    }
    void Configure(Smp::Services::ILogger*, Smp::Services::ILinkRegistry* = nullptr) override {
        Advance(State::CSK_Publishing, State::CSK_Configured);
    }
    void Connect(Smp::ISimulator* simulator) override {
        Advance(State::CSK_Configured, State::CSK_Connected);
        own.simulator = simulator;
    }
    void Disconnect() override { Advance(State::CSK_Connected, State::CSK_Disconnected); }
    State GetState() const override { return own.state; }
    const Smp::Uuid& GetUuid() const override { return own.uuid; }

    /// There from `Connect` on, or from just after construction if a `Factory` made it.
    Smp::ISimulator* GetSimulator() const { return own.simulator; }

    Smp::IField* GetField(Smp::String8 fullName) const override {
        return own.receiver != nullptr ? own.receiver->GetField(fullName) : nullptr;
    }
    const Smp::FieldCollection* GetFields() const override {
        return own.receiver != nullptr ? own.receiver->GetFields() : nullptr;
    }
    const Smp::PropertyCollection* GetProperties() const override {
        return own.receiver != nullptr ? own.receiver->GetProperties() : nullptr;
    }
    const Smp::OperationCollection* GetOperations() const override {
        return own.receiver != nullptr ? own.receiver->GetOperations() : nullptr;
    }
    Smp::IRequest* CreateRequest(Smp::String8 operationName) override {
        return own.receiver != nullptr ? own.receiver->CreateRequest(operationName) : nullptr;
    }
    void DeleteRequest(Smp::IRequest* request) override {
        if (own.receiver != nullptr) {
            own.receiver->DeleteRequest(request);
        }
    }
    void Invoke(Smp::IRequest* request) override {
        const std::string name = request != nullptr ? request->GetOperationName() : "";
        const auto found = own.handlers.find(name);
        if (found == own.handlers.end()) {
            throw Exception<Smp::InvalidOperationName>(this, "there is no operation `" + name + "`",
                                                       {{name}});
        }
        found->second(*request);
    }

    const Smp::ContainerCollection* GetContainers() const override {
        return &List<Smp::IContainer>();
    }
    const Smp::ReferenceCollection* GetReferences() const override {
        return &List<Smp::IReference>();
    }
    const Smp::EntryPointCollection* GetEntryPoints() const override {
        return &List<Smp::IEntryPoint>();
    }
    const Smp::EventSinkCollection* GetEventSinks() const override {
        return &List<Smp::IEventSink>();
    }
    const Smp::EventSourceCollection* GetEventSources() const override {
        return &List<Smp::IEventSource>();
    }
    Smp::IContainer* GetContainer(Smp::String8 name) const override {
        return GetContainers()->at(name);
    }
    Smp::IReference* GetReference(Smp::String8 name) const override {
        return GetReferences()->at(name);
    }
    Smp::IEntryPoint* GetEntryPoint(Smp::String8 name) const override {
        return GetEntryPoints()->at(name);
    }
    Smp::IEventSink* GetEventSink(Smp::String8 name) const override {
        return GetEventSinks()->at(name);
    }
    Smp::IEventSource* GetEventSource(Smp::String8 name) const override {
        return GetEventSources()->at(name);
    }

    /// Lists a member, as the interface `T` that it has.
    template <typename T> void AddMember(T* member) {
        std::get<Collection<T>>(own.members).Add(member);
    }

protected:
    /// Has `Invoke` pass on the requests of this name, in place of any earlier handler.
    void OnRequest(const std::string& name, std::function<void(Smp::IRequest&)> handler) {
        own.handlers[name] = std::move(handler);
    }

    /// Publishes a function of primitives as an operation. Call it from `Publish`.
    template <typename Function> void PublishOperation(Smp::String8 name, Smp::String8 description,
                                                       const std::vector<Smp::String8>& parameters,
                                                       Function function) {
        auto* operation = own.receiver->PublishOperation(name, description, Smp::ViewKind::VK_All);
        PublishParameters(*operation, parameters,
                          static_cast<decltype(std::function(function))*>(nullptr));
        OnRequest(name, Handler(std::function(std::move(function))));
    }

    /// Publishes a property of a primitive type, which is read-only if it has no setter.
    template <typename Getter, typename T = std::invoke_result_t<Getter>>
    void PublishProperty(Smp::String8 name, Smp::String8 description, Getter getter,
                         std::function<void(std::invoke_result_t<Getter>)> setter = {}) {
        const auto access = setter ? Smp::AccessKind::AK_ReadWrite : Smp::AccessKind::AK_ReadOnly;
        own.receiver->PublishProperty(name, description, TypeOf<T>(), access,
                                      Smp::ViewKind::VK_All);
        OnRequest(std::string("get_") + name, Handler(std::function<T()>(std::move(getter))));
        if (setter) {
            OnRequest(std::string("set_") + name, Handler(std::move(setter)));
        }
    }

    /// The members with the interface `T`.
    template <typename T> const Collection<T>& List() const {
        return std::get<Collection<T>>(own.members);
    }

private:
    template <typename> friend class Factory;

    void Advance(State from, State to) {
        if (own.state != from) {
            const Details states{
                {}, {static_cast<Smp::Int64>(own.state), static_cast<Smp::Int64>(from)}};
            throw Exception<Smp::InvalidComponentState>(this, "a step is out of order", states);
        }
        own.state = to;
    }

    template <typename T> Smp::Uuid TypeOf() const {
        return own.receiver->GetTypeRegistry()->GetType(KindOf<T>())->GetUuid();
    }

    template <typename Result, typename... Parameters>
    void PublishParameters(Smp::Publication::IPublishOperation& operation,
                           const std::vector<Smp::String8>& names,
                           std::function<Result(Parameters...)>*) {
        if (names.size() != sizeof...(Parameters)) {
            throw Exception<Smp::InvalidParameterCount>(this, "give one name for each parameter");
        }
        [[maybe_unused]] size_t next = 0;
        (operation.PublishParameter(names[next++], "", TypeOf<Parameters>()), ...);
        if constexpr (!std::is_void_v<Result>) {
            operation.PublishParameter("result", "", TypeOf<Result>(),
                                       Smp::Publication::ParameterDirectionKind::PDK_Return);
        }
    }

    template <typename Result, typename... Parameters, size_t... index>
    static void Apply(const std::function<Result(Parameters...)>& function, Smp::IRequest& request,
                      std::index_sequence<index...>) {
        if constexpr (std::is_void_v<Result>) {
            function(FromAny<Parameters>(request.GetParameterValue(index))...);
        } else {
            request.SetReturnValue(
                ToAny(function(FromAny<Parameters>(request.GetParameterValue(index))...)));
        }
    }

    template <typename Result, typename... Parameters> static std::function<void(Smp::IRequest&)>
    Handler(std::function<Result(Parameters...)> function) {
        return [held = std::move(function)](Smp::IRequest& request) {
            Apply(held, request, std::index_sequence_for<Parameters...>());
        };
    }

    /// One member, so that a model's own may have any name.
    struct Own {
        explicit Own(Smp::IObject* self) : members(self, self, self, self, self, self) {}

        State state = State::CSK_Created;
        Smp::Uuid uuid;
        Smp::IPublication* receiver = nullptr;
        Smp::ISimulator* simulator = nullptr;
        std::map<std::string, std::function<void(Smp::IRequest&)>> handlers;
        std::tuple<Collection<Smp::IContainer>, Collection<Smp::IReference>,
                   Collection<Smp::IEntryPoint>, Collection<Smp::IEventSink>,
                   Collection<Smp::IEventSource>, Collection<Smp::IFailure>>
            members;
    } own{this};
};

/// The base of a model.
class Model : public Component, public virtual Smp::IFallibleModel {
public:
    using Component::Component;

    const Smp::FailureCollection* GetFailures() const override { return &List<Smp::IFailure>(); }
    Smp::IFailure* GetFailure(Smp::String8 name) const override { return GetFailures()->at(name); }
    Smp::Bool IsFailed() const override {
        bool isFailed = false;
        for (const auto* failure : *GetFailures()) {
            isFailed = isFailed || failure->IsFailed();
        }
        return isFailed;
    }
};

/// The base of a service.
class Service : public Component, public virtual Smp::IService {
public:
    using Component::Component;
};

} // namespace wasmp
