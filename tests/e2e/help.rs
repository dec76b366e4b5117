//! Help, and completion in a shell.

use std::collections::BTreeMap;
use std::process::Command;

use crate::support::{Folder, Outcome};

/// The help of `wasmp` and of each subcommand, such as `wasmp seds decode`.
pub fn helps() -> BTreeMap<String, String> {
    let (folder, mut helps) = (Folder::new(), BTreeMap::new());
    let mut waiting = vec!["wasmp".to_owned()];
    while let Some(command) = waiting.pop() {
        let help = folder.wasmp(&format!("{} --help", &command["wasmp".len()..])).ok();
        let list = help.split_once("\nCommands:\n").map_or("", |(_, list)| list);
        let entries = list.lines().take_while(|line| !line.is_empty());
        let names = entries
            .filter(|it| !it.starts_with("   "))
            .filter_map(|it| it.split_whitespace().next());
        waiting.extend(names.filter(|&it| it != "help").map(|name| format!("{command} {name}")));
        helps.insert(command, help);
    }
    helps
}

/// Whether a help lists an option.
pub fn offers(help: &str, option: &str) -> bool {
    help.lines().any(|line| {
        let words = line.split([' ', ',']).filter(|word| !word.is_empty());
        words.take_while(|word| word.starts_with('-')).any(|word| word == option)
    })
}

#[test]
fn every_subcommand_has_an_example_of_itself() {
    let helps = helps();
    assert!(helps.contains_key("wasmp seds decode"));
    for (command, help) in helps {
        let example = help.split_once("\nExample").map_or("", |(_, example)| example);
        assert!(example.contains(&command), "{help}");
    }
}

#[test]
fn an_option_has_one_short_form_and_one_kind_of_value_in_all_subcommands() {
    let mut forms = BTreeMap::new();
    for (command, help) in helps() {
        let (options, _) = help.split_once("\nExample").unwrap();
        for line in options.lines().map(str::trim_start).filter(|line| line.starts_with('-')) {
            // `--out` is a folder where there are several files. Only `bundle` has a version to give.
            let form = line.split("  ").next().unwrap().replace("--out <DIR>", "--out <FILE>");
            let name = form.split(' ').rfind(|word| word.starts_with('-')).unwrap().to_owned();
            if name != "--version" {
                assert_eq!(*forms.entry(name).or_insert(form.clone()), form, "{command}");
            }
        }
    }
    assert_eq!(forms["--jobs"], "-j, --jobs <N>");
}

#[test]
fn each_shell_gets_a_script_with_the_subcommands_and_their_options() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = Folder::new().wasmp(&format!("completions {shell}")).ok();
        assert!(
            ["campaign", "store-every", "decode"].iter().all(|it| script.contains(it)),
            "{shell}"
        );
    }
}

#[cfg(unix)]
#[test]
fn bash_completes_subcommands_and_options() {
    let folder = Folder::new();
    folder.write("wasmp.bash", folder.wasmp("completions bash").ok());
    let script = "source wasmp.bash
        COMP_WORDS=(wasmp camp) COMP_CWORD=1; _wasmp wasmp camp wasmp; echo $COMPREPLY
        COMP_WORDS=(wasmp run --unt) COMP_CWORD=2; _wasmp wasmp --unt run; echo $COMPREPLY";
    let completed =
        Outcome::of(Command::new("bash").args(["-c", script]).current_dir(folder.path("")));
    assert_eq!(completed.ok(), "campaign\n--until\n");
}
