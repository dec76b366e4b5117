#pragma once

#include "Smp/DuplicateName.h"
#include "Smp/DuplicateUuid.h"
#include "Smp/IComponent.h"
#include "Smp/IComposite.h"
#include "Smp/IEntryPoint.h"
#include "Smp/IFactory.h"
#include "Smp/IModel.h"
#include "Smp/IService.h"
#include "Smp/InvalidLibrary.h"
#include "Smp/InvalidObjectName.h"
#include "Smp/InvalidSimulatorState.h"
#include "Smp/LibraryNotFound.h"
#include "Smp/PrimitiveTypes.h"
#include "Smp/Publication/ITypeRegistry.h"
#include "Smp/Services/IEventManager.h"
#include "Smp/Services/ILinkRegistry.h"
#include "Smp/Services/ILogger.h"
#include "Smp/Services/IResolver.h"
#include "Smp/Services/IScheduler.h"
#include "Smp/Services/ITimeKeeper.h"
#include "Smp/SimulatorStateKind.h"
#include "Smp/Uuid.h"

namespace Smp {

/// The root of the tree. A call in the wrong state throws InvalidSimulatorState.
class ISimulator : public virtual IComposite {
public:
    static constexpr Char8 SMP_SimulatorModels[] = "Models";
    static constexpr Char8 SMP_SimulatorServices[] = "Services";

    ~ISimulator() noexcept override = default;

    /// From Standby, runs the initialisation entry points.
    virtual void Initialise() = 0;
    /// Has every new component publish.
    virtual void Publish() = 0;
    /// Has every component that has published configure itself.
    virtual void Configure() = 0;
    /// Connects every component, and goes on to Standby.
    virtual void Connect() = 0;
    /// From Standby, starts executing.
    virtual void Run() = 0;
    /// Stops executing after the running event, or else after all events of this time.
    virtual void Hold(Bool immediate) = 0;
    /// Stores a breakpoint.
    virtual void Store(String8 filename) = 0;
    /// From Standby, restores a breakpoint.
    virtual void Restore(String8 filename) = 0;
    /// From Standby, brings up what is new below `root`, or anywhere if that is null.
    virtual void Reconnect(IComponent* root) = 0;
    /// From Standby, ends the simulation.
    virtual void Exit() = 0;
    /// Ends the simulation from any state.
    virtual void Abort() = 0;
    /// Where it is in its life.
    virtual SimulatorStateKind GetState() const = 0;
    /// Has it run once, when the simulator next initialises.
    virtual void AddInitEntryPoint(IEntryPoint* entryPoint) = 0;
    /// Takes ownership of a top-level model. Throws DuplicateName.
    virtual void AddModel(IModel* model) = 0;
    /// Takes ownership of a service. Throws DuplicateName.
    virtual void AddService(IService* service) = 0;
    /// Null if there is none of this name.
    virtual IService* GetService(String8 name) const = 0;
    /// Never null.
    virtual Services::ILogger* GetLogger() const = 0;
    /// Never null.
    virtual Services::ITimeKeeper* GetTimeKeeper() const = 0;
    /// Never null.
    virtual Services::IScheduler* GetScheduler() const = 0;
    /// Never null.
    virtual Services::IEventManager* GetEventManager() const = 0;
    /// Never null.
    virtual Services::IResolver* GetResolver() const = 0;
    /// Never null.
    virtual Services::ILinkRegistry* GetLinkRegistry() const = 0;
    /// Takes ownership of a factory. Throws DuplicateUuid.
    virtual void RegisterFactory(IFactory* componentFactory) = 0;
    /// A component to add to a container of `parent`, or null for an unknown UUID. Throws
    /// InvalidObjectName.
    virtual IComponent* CreateInstance(Uuid uuid, String8 name, String8 description,
                                       IComposite* parent) = 0;
    /// Null if there is none with this UUID.
    virtual IFactory* GetFactory(Uuid uuid) const = 0;
    /// Those of every package.
    virtual const FactoryCollection* GetFactories() const = 0;
    /// Never null.
    virtual Publication::ITypeRegistry* GetTypeRegistry() const = 0;
    /// May throw InvalidLibrary or LibraryNotFound. wasmp always throws the second: its scenario
    /// loads packages.
    virtual void LoadLibrary(String8 libraryPath) = 0;
};

} // namespace Smp
