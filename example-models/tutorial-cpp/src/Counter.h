#pragma once

#include <wasmp/Kit.h>

namespace Tutorial {

/// Counts its steps.
class Counter : public wasmp::Model {
public:
    using Model::Model;

    void Publish(Smp::IPublication* receiver) override {
        Model::Publish(receiver);
        constexpr auto all = Smp::ViewKind::VK_All;
        constexpr auto duration = Smp::Uuids::Uuid_Duration;
        receiver->PublishField("count", "The count so far.", &count);
        receiver->PublishField("increment", "What each step adds.", &increment);
        receiver->PublishField("period", "If it is positive at Connect, the time between steps.",
                               &period, duration);
        receiver->PublishField("last", "The simulation time of the last step.", &last, duration);
        receiver->PublishField("input", "Read at each step.", &input, all, true, true, false);
        receiver->PublishField("output", "The input plus one, as of the last step.", &output, all,
                               true, false, true);
        outputField = dynamic_cast<Smp::IDataflowField*>(receiver->GetField("output"));

        PublishOperation("scale", "Multiplies the count, and returns it.", {"factor"},
                         [this](Smp::Int64 factor) {
                             __builtin_mul_overflow(count, factor, &count);
                             return count;
                         });
        PublishProperty(
            "stepSize", "What each step adds.", [this] { return increment; },
            [this](Smp::Int64 size) { increment = size; });
    }

    void Connect(Smp::ISimulator* simulator) override {
        Model::Connect(simulator);
        clock = simulator->GetTimeKeeper();
        if (period > 0) {
            simulator->GetScheduler()->AddSimulationTimeEvent(&step, period, period, -1);
        }
    }

private:
    void Step() {
        if (stuck.IsFailed()) {
            return;
        }
        Add(increment);
        last = clock != nullptr ? clock->GetSimulationTime() : 0;
        output = input + 1;
        outputField->Push();
        stepped.Emit(count);
    }

    /// Wraps round, where `+=` would be undefined.
    void Add(Smp::Int64 amount) { __builtin_add_overflow(count, amount, &count); }

    Smp::Int64 count = 0;
    Smp::Int64 increment = 1;
    Smp::Duration period = 0;
    Smp::Duration last = 0;
    Smp::Float64 input = 0;
    Smp::Float64 output = 0;
    Smp::IDataflowField* outputField = nullptr;
    Smp::Services::ITimeKeeper* clock = nullptr;

    wasmp::EntryPoint step{"step", "Takes one step.", this, [this] { Step(); }};
    wasmp::EventSource<Smp::Int64> stepped{"stepped", "Emitted with the count after each step.",
                                           this};
    wasmp::EventSink<Smp::Int64> add{"add", "Adds to the count.", this,
                                     [this](Smp::IObject*, Smp::Int64 amount) { Add(amount); }};
    wasmp::Failure stuck{"stuck", "While this is failed, a step does nothing.", this};
};

} // namespace Tutorial
