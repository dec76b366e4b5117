use wasmp_xml::{Diagnostics, Position, closest, limits};

use crate::{parse, refusal};

#[test]
fn a_problem_shows_its_place_line_rule_and_help() {
    let root = parse("<a>\n\t<b é='1' Field='vols'/>\n</a>").unwrap();
    let problem = root.children[0].at.part("Field").error("no field `vols`");
    let expected = "\
in.xml:2:11: error: no field `vols` [R1]
    2 | <b é='1' Field='vols'/>
      |          ^
      = did you mean `volts`?";
    assert_eq!(problem.rule("R1").suggest("vols", ["amps", "volts"]).to_string(), expected);
}

#[test]
fn a_part_is_an_attribute_or_a_direct_child() {
    let root = parse("<a>\n<b><c/></b>\n<c/></a>").unwrap();
    assert_eq!(root.at.part("c").line_and_column(), Some((3, 1)));
    assert_eq!(root.at.part("absent").line_and_column(), Some((1, 1)));
}

#[test]
fn nothing_in_a_file_controls_the_terminal() {
    let hostile = "\u{1b}[2J\u{9b}\u{202e}\u{7}";
    let named = Position::file(hostile).error(hostile).help(hostile).to_string();
    for message in [named, refusal(format!("<a>{hostile}</a>"))] {
        assert!(!message.contains(['\u{1b}', '\u{9b}', '\u{202e}', '\u{7}']), "{message:?}");
        assert!(message.contains("\\u{1b}[2J"), "{message}");
    }
}

#[test]
fn a_long_line_is_shown_only_around_the_problem() {
    let filler = "<b/>".repeat(10_000);
    let message = refusal(format!("<a>{filler}&bad;{filler}</a>"));
    assert!(message.starts_with("in.xml:1:40004:") && message.len() < 600, "{message}");
}

#[test]
fn suggestions_cover_typos_case_and_short_names() {
    let names = ["power::Battery", "Heater", "count"];
    assert_eq!(closest("cuont", names), Some("count"));
    assert_eq!(closest("HEATER", names), Some("Heater"));
    assert_eq!(closest("Battery", names), Some("power::Battery"));
    assert_eq!(closest("Batery", names), Some("power::Battery"));
    assert_eq!(closest("other::Battery", names), Some("power::Battery"));
    assert_eq!(closest("antenna", names), None);
}

#[test]
fn repeated_problems_are_kept_once_and_a_flood_is_counted() {
    let mut problems = Diagnostics::default();
    for number in [0, 0].into_iter().chain(0..limits::PROBLEMS + 5) {
        problems.push(Position::default().warning(number.to_string()));
    }
    problems.push(Position::default().error("kept despite the warnings"));
    assert_eq!((problems.len(), problems.errors()), (limits::PROBLEMS + 1, 1));
    assert!(problems.to_string().ends_with("and more, past the limit of 1000"));
    problems.make_strict();
    assert_eq!((problems.errors(), problems.warnings()), (limits::PROBLEMS + 6, 0));
}
