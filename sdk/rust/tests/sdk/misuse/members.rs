use wasmp_sdk::prelude::*;

#[derive(Model)]
#[smp(uuid = "3c9e5d14-7a02-4b6f-9c58-e1f4a7b20d01")]
struct Misspelt {
    #[smp(units = "W")]
    load: Input<f64>,
}

#[derive(Model)]
#[smp(uuid = "3c9e5d14-7a02-4b6f-9c58-e1f4a7b20d01")]
struct Unquoted {
    #[smp(unit = W)]
    load: Input<f64>,
}

#[derive(Model)]
#[smp(uuid = "3c9e5d14-7a02-4b6f-9c58-e1f4a7b20d01")]
struct UnknownView {
    #[smp(view = "hidden")]
    load: Input<f64>,
}

#[derive(Model)]
#[smp(uuid = "3c9e5d14-7a02-4b6f-9c58-e1f4a7b20d01")]
struct BoundedField {
    #[smp(upper = 3)]
    load: Input<f64>,
}

#[derive(Model)]
#[smp(uuid = "3c9e5d14-7a02-4b6f-9c58-e1f4a7b20d01")]
struct DefaultEvent {
    #[smp(default = 1)]
    low: EventSource<u8>,
}

#[derive(Model)]
#[smp(uuid = "3c9e5d14-7a02-4b6f-9c58-e1f4a7b20d01")]
struct TransientFailure {
    #[smp(transient)]
    stuck: Failure,
}

#[derive(Model)]
#[smp(uuid = "3c9e5d14-7a02-4b6f-9c58-e1f4a7b20d01")]
struct Backwards {
    #[smp(lower = 3, upper = 1)]
    cells: Container,
}

#[derive(Model)]
#[smp(uuid = "3c9e5d14-7a02-4b6f-9c58-e1f4a7b20d01")]
struct SkippedDefault {
    #[smp(skip, default = 3)]
    count: u8,
}

#[derive(Model)]
#[smp(uuid = "3c9e5d14-7a02-4b6f-9c58-e1f4a7b20d01")]
struct BadTime {
    #[smp(default = "3 fortnights")]
    period: Field<Duration>,
}

#[derive(Model)]
#[smp(uuid = "3c9e5d14-7a02-4b6f-9c58-e1f4a7b20d01")]
struct Keyword {
    switch: Field<bool>,
}

#[derive(Model)]
#[smp(uuid = "3c9e5d14-7a02-4b6f-9c58-e1f4a7b20d01")]
struct Underscore {
    _level: Field<f64>,
}

#[derive(Model)]
#[smp(uuid = "3c9e5d14-7a02-4b6f-9c58-e1f4a7b20d01")]
struct Twice {
    #[smp(name = "level")]
    height: Field<f64>,
    level: Field<f64>,
}

#[derive(Model)]
#[smp(uuid = "3c9e5d14-7a02-4b6f-9c58-e1f4a7b20d01")]
struct Bare {
    level: f64,
}

fn main() {}
