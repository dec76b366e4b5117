//! Help, and completion in a shell.

use std::process::Command;

use crate::support::{Folder, Outcome};

/// The subcommands below `command` that have none of their own, each with its help.
fn leaves(folder: &Folder, command: &str) -> Vec<(String, String)> {
    let help = folder.wasmp(&format!("{command} --help")).ok();
    let Some((_, list)) = help.split_once("Commands:\n") else {
        return vec![(command.into(), help)];
    };
    let entries =
        list.lines().take_while(|line| !line.is_empty()).filter(|line| !line.starts_with("   "));
    let names =
        entries.filter_map(|line| line.split_whitespace().next()).filter(|&name| name != "help");
    names.flat_map(|name| leaves(folder, &format!("{command} {name}"))).collect()
}

#[test]
fn every_subcommand_has_an_example_of_itself() {
    let leaves = leaves(&Folder::new(), "");
    assert!(leaves.iter().any(|(command, _)| command == " seds decode"));
    for (command, help) in leaves {
        let example = help.split_once("\nExample").map_or("", |(_, example)| example);
        assert!(example.contains(&format!("wasmp{command}")), "{help}");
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
