// The base: it draws what a derived model demands, and counts its ticks in private.
#include "generated/lab/heat/Unit.h"

namespace lab::heat {

struct Unit::Private {
    Smp::UInt32 ticks = 0;
};

std::shared_ptr<Unit::Private> Unit::MakePrivate() { return std::make_shared<Private>(); }

void Unit::Configure(Smp::Services::ILogger* logger, Smp::Services::ILinkRegistry* links) {
    Base::Configure(logger, links);
}

void Unit::Connect(Smp::ISimulator* simulator) {
    Base::Connect(simulator);
    history.text += "unit ";
    constexpr Smp::Duration second = 1'000'000'000;
    simulator->GetScheduler()->AddSimulationTimeEvent(tick, second, second, -1);
}

void Unit::Disconnect() {
    GetSimulator()->GetLogger()->Log(this, "unit leaves");
    Base::Disconnect();
}

void Unit::Store(Smp::IStorageWriter* writer) { writer->Store(&self->ticks, sizeof self->ticks); }

void Unit::Restore(Smp::IStorageReader* reader) {
    reader->Restore(&self->ticks, sizeof self->ticks);
}

void Unit::OnTick() {
    history.text += std::to_string(++self->ticks) + " ";
    if (get_mode() == Mode::MODE_ON && !broken.IsFailed()) {
        const Watts power = demand();
        energy += power;
        energyOutput->Push();
        drawn->Emit(power);
    }
}

} // namespace lab::heat
