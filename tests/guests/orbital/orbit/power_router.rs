//! A switch between two buses.

use wasmp_sdk::prelude::*;

use crate::demo::orbit::{PowerRouter, PowerRouterBehaviour};

#[derive(Default)]
pub struct Private {}

impl PowerRouterBehaviour for PowerRouter {
    fn distribute(&self) -> Result {
        self.distributed_bus.set(self.incoming_bus.get());
        Ok(())
    }
}
