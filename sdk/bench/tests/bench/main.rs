//! The bench, as a model's author uses it.

mod failures;
mod isolation;
mod models;
mod running;
