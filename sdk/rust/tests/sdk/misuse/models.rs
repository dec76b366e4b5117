use wasmp_sdk::prelude::*;

#[derive(Model)]
struct NoUuid {}

#[derive(Model)]
#[smp(uuid = "battery")]
struct BadUuid {}

#[derive(Model)]
#[smp(uuid = "3c9e5d14-7a02-4b6f-9c58-e1f4a7b20d01")]
struct Generic<T>(T);

#[derive(Model)]
#[smp(uuid = "3c9e5d14-7a02-4b6f-9c58-e1f4a7b20d01")]
enum NotAStruct {}

#[derive(Model)]
#[smp(uuid = "3c9e5d14-7a02-4b6f-9c58-e1f4a7b20d01")]
struct LateBase {
    level: Field<f64>,
    #[smp(base)]
    base: u8,
}

fn main() {}
