#pragma once

#include "Smp/ComponentStateKind.h"
#include "Smp/ICollection.h"
#include "Smp/IField.h"
#include "Smp/IObject.h"
#include "Smp/InvalidComponentState.h"
#include "Smp/InvalidFieldName.h"
#include "Smp/PrimitiveTypes.h"
#include "Smp/Uuid.h"

namespace Smp {

class IPublication;
class ISimulator;
namespace Services {
class ILogger;
class ILinkRegistry;
} // namespace Services

/// A model or a service. A step taken out of order throws InvalidComponentState.
class IComponent : public virtual IObject {
public:
    ~IComponent() noexcept override = default;

    /// The last step that it has taken.
    virtual ComponentStateKind GetState() const = 0;
    /// The first step: it declares its fields, operations and properties.
    virtual void Publish(IPublication* receiver) = 0;
    /// The second step: its fields have their configured values.
    virtual void Configure(Services::ILogger* logger,
                           Services::ILinkRegistry* linkRegistry = nullptr) = 0;
    /// The third step: every component is configured, and it may use the services.
    virtual void Connect(ISimulator* simulator) = 0;
    /// The last step: it stops using the simulator.
    virtual void Disconnect() = 0;
    /// The field at a path such as `a.b[2]`. If there is none, wasmp gives null; others may throw
    /// InvalidFieldName.
    virtual IField* GetField(String8 fullName) const = 0;
    /// What it has published.
    virtual const FieldCollection* GetFields() const = 0;
    /// That of its factory.
    virtual const Uuid& GetUuid() const = 0;
};

using ComponentCollection = ICollection<IComponent>;

} // namespace Smp
