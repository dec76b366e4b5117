use wasmp_sdk::prelude::*;

#[interface]
trait NoUuid {}

#[interface(uuid = "3c9e5d14-7a02-4b6f-9c58-e1f4a7b20d01")]
trait Infallible {
    fn level(&self) -> f64;
}

#[interface(uuid = "3c9e5d14-7a02-4b6f-9c58-e1f4a7b20d01")]
trait Constant {
    const LIMIT: u8;
}

#[interface(uuid = "3c9e5d14-7a02-4b6f-9c58-e1f4a7b20d01")]
trait Stepping {
    #[entry_point]
    fn step(&self) -> Result;
}

fn main() {}
