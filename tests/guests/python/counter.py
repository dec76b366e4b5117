"""The tutorial's counter, with the same step, for the benchmark."""

import wasmp_sdk as smp


@smp.model("6f1d0c52-3a7e-4b19-8c64-0d2f5e9a7b02")
class Counter(smp.Model):
    count: int = smp.field()
    increment: int = smp.field(1)
    period: smp.Duration = smp.field()
    last: smp.Duration = smp.field()
    input: float = smp.input()
    output: float = smp.output()
    stepped: smp.EventSource[int] = smp.event_source()
    stuck: bool = smp.failure()

    def connect(self) -> None:
        smp.scheduler.add(self.step, every=self.period)

    @smp.entry_point
    def step(self) -> None:
        if self.stuck:
            return
        self.count += self.increment
        self.last = smp.time_keeper.simulation_time()
        self.output = self.input + 1
        self.stepped.emit(self.count)


smp.package("Tutorial", Counter)
