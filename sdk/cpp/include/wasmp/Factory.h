// Factories for the kit's components.
#pragma once

#include "wasmp/Component.h"

#include <string>

namespace wasmp {

/// What wasmp asks of a factory that has this interface, so as not to assume the worst.
class IFactoryTraits {
public:
    virtual ~IFactoryTraits() = default;

    /// Whether its instances implement `Smp::IPersist`. Breakpoints are faster if they do not.
    virtual bool IsPersistent() const = 0;
};

/// Makes instances of `T`, a `Component` with that class's constructor.
template <typename T>
class Factory final : public Object, public virtual Smp::IFactory, public IFactoryTraits {
public:
    /// `typeName` is the qualified name, such as `Power::Battery`.
    Factory(Smp::ISimulator* simulator, const std::string& typeName, Smp::String8 description,
            Smp::Uuid uuid)
        : Object(typeName.c_str() + (typeName.rfind(':') + 1), description, simulator),
          ownSimulator(simulator), ownTypeName(typeName), ownUuid(uuid) {}

    Smp::Uuid GetUuid() const override { return ownUuid; }
    Smp::String8 GetTypeName() const override { return ownTypeName.c_str(); }
    bool IsPersistent() const override { return std::is_base_of_v<Smp::IPersist, T>; }

    Smp::IComponent* CreateInstance(Smp::String8 name, Smp::String8 description,
                                    Smp::IComposite* parent) override {
        Component* instance = new T(name, description, parent);
        instance->own.uuid = ownUuid;
        instance->own.simulator = ownSimulator;
        return instance;
    }
    void DeleteInstance(Smp::IComponent* instance) override { delete instance; }

private:
    Smp::ISimulator* ownSimulator;
    std::string ownTypeName;
    Smp::Uuid ownUuid;
};

/// Registers a factory of `T`. Call it from `Initialise`.
template <typename T> void Register(Smp::ISimulator* simulator, Smp::String8 typeName,
                                    Smp::String8 description, Smp::Uuid uuid) {
    simulator->RegisterFactory(new Factory<T>(simulator, typeName, description, uuid));
}

} // namespace wasmp
