//! What the command accepts, found out with nothing run.

use std::collections::BTreeMap;

use super::shell;
use crate::help::{helps, offers};
use crate::support::{Folder, Outcome};

/// The options of other programs that a page names alone.
const FOREIGN: &[&str] = &["--array", "--pages"];

pub struct Grammar {
    folder: Folder,
    helps: BTreeMap<String, String>,
}

impl Grammar {
    pub fn new() -> Self {
        Self { folder: Folder::new(), helps: helps() }
    }

    pub fn helps(&self) -> impl Iterator<Item = &str> {
        self.helps.values().map(String::as_str)
    }

    /// Gives each `wasmp` in a line of shell a last `--help`, which it reaches only if the
    /// subcommand, the options and their values are good.
    pub fn parse(&self, line: &str) -> Result<(), String> {
        let commands = shell::commands(&line.replace("$SLURM_ARRAY_TASK_ID", "0"));
        for words in commands.iter().filter(|words| words[0] == "wasmp") {
            let arguments = words[1..].iter().take_while(|word| *word != "--");
            let outcome = Outcome::of(self.folder.command().args(arguments).arg("--help"));
            if outcome.status != 0 {
                return Err(format!("`{line}`: {}", outcome.stderr));
            }
        }
        Ok(())
    }

    /// Checks the subcommand and the options in a piece of inline code, whose values may be
    /// placeholders. A long option alone must be that of some subcommand.
    pub fn know(&self, code: &str) -> Result<(), String> {
        let mut words = code.split([' ', '[', ']', '=']).filter(|it| !it.is_empty()).peekable();
        let helps: Vec<_> = match words.peek().copied() {
            Some("wasmp") if code.starts_with("wasmp ") && !code.starts_with("wasmp =") => {
                let mut command = words.next().unwrap().to_owned();
                while self.helps[&command].contains("\nCommands:\n")
                    && let Some(name) = words.next_if(|it| it.starts_with(char::is_lowercase))
                {
                    command = format!("{command} {name}");
                    self.helps.get(&command).ok_or(format!("there is no `{command}`"))?;
                }
                vec![&*self.helps[&command]]
            }
            Some(first) if first.starts_with("--") && !FOREIGN.contains(&first) => {
                self.helps().collect()
            }
            _ => return Ok(()),
        };
        let mut options =
            words.filter(|it| it.starts_with('-') && it.contains(char::is_alphabetic));
        match options.find(|option| !helps.iter().any(|help| offers(help, option))) {
            Some(option) => Err(format!("`{code}`: there is no option {option}")),
            None => Ok(()),
        }
    }
}
