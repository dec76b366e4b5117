//! What the prelude brings into an author's scope.

use wasmp_sdk::prelude::*;

/// Like the traits of crates for packets and for buses.
trait Codec {
    fn create() -> &'static str {
        "own"
    }

    fn pack(&self) -> &'static str {
        "own"
    }
}

#[derive(Clone, Data)]
#[smp(uuid = "5be0c2a7-91d4-4f68-b3a5-0e7d6c1f8a01")]
struct Header {
    apid: u16,
}

#[derive(Model)]
#[smp(uuid = "5be0c2a7-91d4-4f68-b3a5-0e7d6c1f8a02")]
struct Terminal {}

impl Codec for Header {}
impl Codec for Terminal {}

#[test]
fn hidden_functions_make_none_of_the_authors_ambiguous() {
    assert_eq!([Header { apid: 1 }.pack(), Terminal::create()], ["own"; 2]);
}
