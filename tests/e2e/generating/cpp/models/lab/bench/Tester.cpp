// Uses a heater, which may be in another package.
#include "generated/lab/bench/Tester.h"
#include "generated/lab/heat/IHeater.h"
#include "generated/lab/heat/Trouble.h"

namespace lab::bench {

struct Tester::Private {
    std::string answer;
};

std::shared_ptr<Tester::Private> Tester::MakePrivate() { return std::make_shared<Private>(); }

void Tester::Configure(Smp::Services::ILogger* logger, Smp::Services::ILinkRegistry* links) {
    Base::Configure(logger, links);
}

void Tester::Connect(Smp::ISimulator* simulator) { Base::Connect(simulator); }

void Tester::Disconnect() { Base::Disconnect(); }

Smp::String8 Tester::ask(heat::Watts power) {
    try {
        heat::Watts granted = 0;
        heater->at(0)->Request(power, &granted);
        self->answer = std::to_string(granted) + " W";
    } catch (const heat::Trouble& trouble) {
        self->answer = std::string(trouble.GetName()) + " in " + trouble.GetSender()->GetName();
    }
    return self->answer.c_str();
}

void Tester::toggle() {
    const bool isOn = heater->at(0)->get_mode() == heat::Mode::MODE_ON;
    heater->at(0)->set_mode(isOn ? heat::Mode::MODE_OFF : heat::Mode::MODE_ON);
}

} // namespace lab::bench
