use wasmp_sdk::prelude::*;

#[derive(Clone, Data)]
#[smp(uuid = "3c9e5d14-7a02-4b6f-9c58-e1f4a7b20d01")]
enum Carrying {
    Some(u8),
}

#[derive(Clone, Data)]
#[smp(uuid = "3c9e5d14-7a02-4b6f-9c58-e1f4a7b20d01")]
struct Pair(u8, u8);

#[derive(Clone, Data)]
#[smp(uuid = "3c9e5d14-7a02-4b6f-9c58-e1f4a7b20d01")]
struct Flag(bool);

#[derive(Clone, Data)]
#[smp(uuid = "3c9e5d14-7a02-4b6f-9c58-e1f4a7b20d01")]
struct Unbounded(String);

#[derive(Clone, Data)]
#[smp(uuid = "3c9e5d14-7a02-4b6f-9c58-e1f4a7b20d01", min = 0, above = 0)]
struct TwoBounds(f64);

#[derive(Clone, Data)]
#[smp(uuid = "3c9e5d14-7a02-4b6f-9c58-e1f4a7b20d01")]
struct NoClass {
    #[smp(base)]
    base: u8,
}

fn main() {}
