// A heater that multiplies what its base demands.
#include "generated/lab/heat/Booster.h"

namespace lab::heat {

struct Booster::Private {};

std::shared_ptr<Booster::Private> Booster::MakePrivate() { return std::make_shared<Private>(); }

void Booster::Configure(Smp::Services::ILogger* logger, Smp::Services::ILinkRegistry* links) {
    Base::Configure(logger, links);
}

void Booster::Connect(Smp::ISimulator* simulator) { Base::Connect(simulator); }

void Booster::Disconnect() { Base::Disconnect(); }

void Booster::Store(Smp::IStorageWriter* writer) { Base::Store(writer); }

void Booster::Restore(Smp::IStorageReader* reader) { Base::Restore(reader); }

Watts Booster::demand() { return static_cast<Watts>(Base::demand() * gain); }

} // namespace lab::heat
