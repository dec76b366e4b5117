// Holds units, and asks the first for power.
#include "generated/lab/heat/Panel.h"
#include "generated/lab/heat/IHeater.h"
#include "generated/lab/heat/Overload.h"
#include "generated/lab/heat/Unit.h"

#include <Smp/ISimpleField.h>

namespace lab::heat {

struct Panel::Private {
    std::string answer;
};

std::shared_ptr<Panel::Private> Panel::MakePrivate() { return std::make_shared<Private>(); }

void Panel::Configure(Smp::Services::ILogger* logger, Smp::Services::ILinkRegistry* links) {
    Base::Configure(logger, links);
}

void Panel::Connect(Smp::ISimulator* simulator) { Base::Connect(simulator); }

void Panel::Disconnect() { Base::Disconnect(); }

Smp::Int64 Panel::get_energy() {
    Smp::Int64 sum = 0;
    for (const Unit* unit : *units) {
        const auto& energy = dynamic_cast<Smp::ISimpleField&>(*unit->GetField("energy"));
        sum += wasmp::FromAny<Smp::Int64>(energy.GetValue());
    }
    return sum;
}

Smp::String8 Panel::ask(Watts power) {
    favourite = dynamic_cast<IHeater*>(units->at(0));
    try {
        Watts granted = 0;
        favourite->Request(power, &granted);
        self->answer = std::to_string(granted) + " W";
    } catch (const Overload& overload) {
        self->answer = overload.GetDescription();
    }
    return self->answer.c_str();
}

} // namespace lab::heat
