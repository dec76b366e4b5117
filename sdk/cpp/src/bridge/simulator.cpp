// `ISimulator`.
#include "instance.h"
#include "remote.h"
#include "types.h"

namespace wasmp::bridge {
namespace {

class FarFactory final : public Object, public virtual Smp::IFactory {
public:
    explicit FarFactory(const wit_publication_factory_def_t& def)
        : Object(Lift(def.name).substr(Lift(def.name).rfind(':') + 1).c_str(),
                 Lift(def.description).c_str(), &Simulator()),
          typeName(Lift(def.name)), uuid(Lift(def.uuid)) {}

    Smp::Uuid GetUuid() const override { return uuid; }
    Smp::String8 GetTypeName() const override { return typeName.c_str(); }
    Smp::IComponent* CreateInstance(Smp::String8 name, Smp::String8 description,
                                    Smp::IComposite* parent) override {
        return Remote::Plan(uuid, name, description, parent);
    }
    void DeleteInstance(Smp::IComponent* instance) override { delete instance; }

private:
    std::string typeName;
    Smp::Uuid uuid;
};

class Root final : public Object, public virtual Smp::ISimulator {
public:
    Root() : Object("Simulator", "", nullptr) {}

    void Initialise() override { Transition(wit_simulator_initialise); }
    void Run() override { Transition(wit_simulator_run); }
    void Hold(bool immediate) override { Transition(wit_simulator_hold, immediate); }
    void Store(Smp::String8 filename) override {
        Transition(wit_simulator_store, Lend(Utf8(filename)));
    }
    void Restore(Smp::String8 filename) override {
        Transition(wit_simulator_restore, Lend(Utf8(filename)));
    }
    void Exit() override { Transition(wit_simulator_exit); }
    void Abort() override { Transition(wit_simulator_abort); }
    void Publish() override { RefuseStep(); }
    void Configure() override { RefuseStep(); }
    void Connect() override { RefuseStep(); }

    void Reconnect(Smp::IComponent* root) override {
        DiscoverAll();

        Transition(wit_simulator_reconnect, root != nullptr ? ComponentOf(root) : simulatorId);
    }

    Smp::SimulatorStateKind GetState() const override {
        Cut();
        return static_cast<Smp::SimulatorStateKind>(wit_simulator_state());
    }

    void AddInitEntryPoint(Smp::IEntryPoint* entryPoint) override {
        Tell(wit_simulator_add_init_entry_point, EntryPointOf(entryPoint));
    }
    void AddModel(Smp::IModel* model) override {
        GetContainer(SMP_SimulatorModels)->AddComponent(model);
    }
    void AddService(Smp::IService* service) override {
        GetContainer(SMP_SimulatorServices)->AddComponent(service);
    }

    const Smp::ContainerCollection* GetContainers() const override {
        if (containers.size() == 0) {
            containers.Add(TopContainer(SMP_SimulatorServices, 0).release());
            containers.Add(TopContainer(SMP_SimulatorModels, 1).release());
        }
        return &containers;
    }
    Smp::IContainer* GetContainer(Smp::String8 name) const override {
        return GetContainers()->at(name);
    }

    Smp::IService* GetService(Smp::String8 name) const override {
        auto* standard = StandardService(Utf8(name));
        return standard != nullptr ? standard
                                   : dynamic_cast<Smp::IService*>(
                                         GetContainer(SMP_SimulatorServices)->GetComponent(name));
    }
    Smp::Services::ILogger* GetLogger() const override {
        return ServiceAs<Smp::Services::ILogger>("Logger");
    }
    Smp::Services::ITimeKeeper* GetTimeKeeper() const override {
        return ServiceAs<Smp::Services::ITimeKeeper>("TimeKeeper");
    }
    Smp::Services::IScheduler* GetScheduler() const override {
        return ServiceAs<Smp::Services::IScheduler>("Scheduler");
    }
    Smp::Services::IEventManager* GetEventManager() const override {
        return ServiceAs<Smp::Services::IEventManager>("EventManager");
    }
    Smp::Services::IResolver* GetResolver() const override {
        return ServiceAs<Smp::Services::IResolver>("Resolver");
    }
    Smp::Services::ILinkRegistry* GetLinkRegistry() const override {
        return ServiceAs<Smp::Services::ILinkRegistry>("LinkRegistry");
    }
    Smp::Publication::ITypeRegistry* GetTypeRegistry() const override { return &TypeRegistry(); }

    void RegisterFactory(Smp::IFactory* factory) override { bridge::RegisterFactory(factory); }

    Smp::IComponent* CreateInstance(Smp::Uuid uuid, Smp::String8 name, Smp::String8 description,
                                    Smp::IComposite* parent) override {
        auto* factory = GetFactory(uuid);
        return factory != nullptr ? factory->CreateInstance(name, description, parent) : nullptr;
    }

    Smp::IFactory* GetFactory(Smp::Uuid uuid) const override {
        if (auto* own = OwnFactory(uuid)) {
            return own;
        }
        auto& far = farFactories[uuid];
        if (wit_publication_factory_def_t def;
            !far && Seek(def, wit_publication_get_factory, Lower(uuid))) {
            far = std::make_unique<FarFactory>(Owned(def));
        }
        return far.get();
    }

    const Smp::FactoryCollection* GetFactories() const override {
        wit_publication_list_tuple2_uuid_string_t listed;
        Cut();
        wit_publication_factories(&listed);
        const Owned owned(listed);
        factories.Clear();
        for (const auto& [uuid, name] : Items(owned)) {
            factories.Add(GetFactory(Lift(uuid)));
        }
        return &factories;
    }

    void LoadLibrary(Smp::String8 path) override {
        throw Exception<Smp::LibraryNotFound>(nullptr,
                                              "a package cannot load `" + Utf8(path) +
                                                  "`; link it in, or name it in the scenario",
                                              {{Utf8(path)}});
    }

private:
    template <typename I> static I* ServiceAs(std::string_view name) {
        static auto* const service = dynamic_cast<I*>(StandardService(name));
        return service;
    }

    template <typename Import, typename... Arguments>
    void Transition(Import import, Arguments... arguments) const {
        // A restore moves the clock.
        batch.now = -1;
        TellAbout({.numbers = {static_cast<Smp::Int64>(GetState())}}, import, arguments...);
    }

    [[noreturn]] void RefuseStep() const {
        throw Exception<Smp::InvalidSimulatorState>(
            nullptr,
            "the simulator takes this step itself, with every new component; a model may use "
            "Reconnect",
            {.numbers = {static_cast<Smp::Int64>(GetState())}});
    }

    mutable Collection<Smp::IContainer> containers{this};
    mutable Collection<Smp::IFactory> factories{this};
    mutable std::map<Smp::Uuid, std::unique_ptr<FarFactory>> farFactories;
};

} // namespace

Smp::ISimulator& Simulator() {
    static Root root;
    return root;
}

} // namespace wasmp::bridge
