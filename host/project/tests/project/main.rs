//! Projects, with no compiler.

mod catalogues;
mod creating;
mod sdk_copy;
mod support;
