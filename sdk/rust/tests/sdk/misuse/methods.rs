use wasmp_sdk::prelude::*;

#[methods]
impl Heater {
    #[entry_point]
    fn step(&mut self) {}
}

#[methods]
impl Heater {
    #[entry_point]
    fn step(&self, gain: f64) {}
}

#[methods]
impl Heater {
    #[entry_point]
    async fn step(&self) {}
}

#[methods]
impl Heater {
    #[entry_point(every = "0s")]
    fn step(&self) {}
}

#[methods]
impl Heater {
    #[entry_point]
    #[operation]
    fn step(&self) {}
}

#[methods]
impl Heater {
    #[event_sink]
    fn hear(&self, first: u8, second: u8) {}
}

#[methods]
impl Heater {
    #[property]
    fn level(&self) {}
}

#[methods]
impl Heater {
    #[operation]
    fn delete(&self) {}
}

#[methods]
impl Heater {
    #[operation]
    fn read(&self, #[smp(out)] level: f64) {}
}

#[methods]
impl Heater {
    #[operation]
    fn write(&self, _: f64) {}
}

#[methods(every = "1s")]
impl Heater {}

#[methods]
impl Lifecycle for Heater {}

struct Heater;

fn main() {}
