//! The tutorial, followed to the letter.

use std::fs;

use super::Author;

/// A block with a `title` is written to that file. In a `console` block each command is run, and
/// must print the lines below it, on either stream, where `...` stands for any text.
#[test]
fn the_tutorial_s_files_and_commands_do_what_it_says() {
    let Some(mut author) = Author::new() else { return };
    let page = include_str!("../../../docs/tutorial.md").replace("\r\n", "\n");
    for block in page.split("\n```").skip(1).step_by(2) {
        let (kind, text) = block.split_once('\n').unwrap();
        if let Some((_, title)) = kind.split_once(" title=") {
            fs::write(author.place.join(title.trim_matches('"')), format!("{text}\n")).unwrap();
            continue;
        }
        assert_eq!(kind, "console", "nothing would test this block:\n{text}");
        for step in text.strip_prefix("$ ").unwrap().split("\n$ ") {
            let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
            if let Some(folder) = command.strip_prefix("cd ") {
                author.place.push(folder);
                continue;
            }
            let outcome = author.run(command);
            assert_eq!(outcome.status, 0, "{command}: {outcome:#?}");
            let printed = outcome.stderr + &outcome.stdout;
            for line in expected.lines() {
                let pattern = wildmatch::WildMatch::new(&line.trim().replace("...", "*"));
                let is_printed = printed.lines().any(|line| pattern.matches(line.trim()));
                assert!(is_printed, "`{command}` does not print `{line}`:\n{printed}");
            }
        }
    }
}
