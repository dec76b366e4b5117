// A unit that demands its power. Its base's fields are private, so it asks the simulator for them.
#include "generated/lab/heat/Heater.h"
#include "generated/lab/heat/Overload.h"

#include <Smp/ISimpleField.h>

namespace lab::heat {

struct Heater::Private {};

std::shared_ptr<Heater::Private> Heater::MakePrivate() { return std::make_shared<Private>(); }

void Heater::Configure(Smp::Services::ILogger* logger, Smp::Services::ILinkRegistry* links) {
    Base::Configure(logger, links);
}

void Heater::Connect(Smp::ISimulator* simulator) {
    Base::Connect(simulator);
    dynamic_cast<wasmp::TextField&>(*GetField("history")).text += "heater ";
}

void Heater::Disconnect() {
    GetSimulator()->GetLogger()->Log(this, "heater leaves");
    Base::Disconnect();
}

void Heater::Store(Smp::IStorageWriter* writer) { Base::Store(writer); }

void Heater::Restore(Smp::IStorageReader* reader) { Base::Restore(reader); }

void Heater::OnReset() {
    dynamic_cast<Smp::ISimpleField&>(*GetField("energy")).SetValue(wasmp::ToAny(Smp::Int64{0}));
}

void Heater::OnFollow(Smp::IObject* /*sender*/, Watts value) { power = value; }

Watts Heater::demand() { return power; }

void Heater::attach(const Socket /*socket*/) {}

void Heater::Request(Watts asked, Watts* granted) {
    if (asked > maxPower) {
        throw Overload(this, std::to_string(asked) + " W is too much");
    }
    power = asked;
    *granted = demand();
}

} // namespace lab::heat
