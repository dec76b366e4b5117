//! The interface document.

use wasmp_seds::{Dialect, docs};

use crate::behaviour::component;
use crate::support::{container, load, package};

#[test]
fn the_page_gives_offsets_that_include_padding() {
    let types =
        container("Inner", "", "<PaddingEntry sizeInBits='5'/><Entry name='b' type='U16'/>")
            + &container(
                "T",
                "",
                "<Entry name='a' type='U8'/><Entry name='inner' type='Inner'/>
            <ListEntry name='list' type='U8' listLengthField='a'/><Entry name='last' type='U8'/>",
            );
    let sheets = load(&package(&types, "")).unwrap();
    let page = docs::page(&sheets, Dialect::Standard, sheets.find_type("T").ok());
    for (offset, size, name) in
        [("13", "16", "inner.b"), ("29", "8 each", "list"), ("varies", "8", "last")]
    {
        assert!(
            page.contains(&format!("<td>{offset}</td><td>{size}</td><td><code>{name}</code>")),
            "{page}"
        );
    }
    assert!(page.contains("aria-label=\"Bit layout\"") && !page.contains("Mode"));
}

#[test]
fn the_page_draws_state_machines_and_keeps_text_as_text() {
    let xml = component(
        "<StateMachineSet><StateMachine name='M' shortDescription='&lt;script>\"&amp;'><EntryState name='In'/><State name='&lt;b>On'/>
         <Transition name='wake' fromState='In' toState='&lt;b>On'><OnTimer nanosecondsAfterEntry='1500000'/></Transition></StateMachine></StateMachineSet>",
    );
    let page = docs::page(&load(&xml).unwrap(), Dialect::Standard, None);
    for words in [
        "State diagram",
        ">wake</text>",
        ">&lt;b&gt;On</text>",
        "after 1.5ms",
        "&lt;script&gt;&quot;&amp;",
    ] {
        assert!(page.contains(words), "{words}");
    }
    assert!(!page.contains("<script"));
}
