//! Generated C++. Its models pass the tests of those in Rust, whose behaviour `cpp/models` has too.

#[path = "behaviour.rs"]
#[allow(clippy::duplicate_mod, reason = "there they take the package from this `workspace`")]
mod behaviour;
mod compiling;
mod crossing;
mod files;
mod workspace;
