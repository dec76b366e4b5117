// The tutorial's package in C++. Its names and UUIDs are those of the Rust one, so either serves
// the same assemblies.
#include "Counter.h"

namespace Tutorial {

/// Holds other models.
class Group : public wasmp::Model {
public:
    using Model::Model;

private:
    wasmp::Container<> children{"children", "Any number of any models.", this};
};

} // namespace Tutorial

extern "C" bool Initialise(Smp::ISimulator* simulator, Smp::Publication::ITypeRegistry*) {
    wasmp::Register<Tutorial::Group>(simulator, "Tutorial::Group", "Holds other models.",
                                     Smp::Uuid("6f1d0c52-3a7e-4b19-8c64-0d2f5e9a7b01"));
    wasmp::Register<Tutorial::Counter>(simulator, "Tutorial::Counter", "Counts its steps.",
                                       Smp::Uuid("6f1d0c52-3a7e-4b19-8c64-0d2f5e9a7b02"));
    return true;
}

extern "C" bool Finalise(Smp::ISimulator*) { return true; }
