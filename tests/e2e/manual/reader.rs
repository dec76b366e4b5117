//! Somebody at a shell, with `wasmp` on `PATH`.

use std::fs;
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use wildmatch::WildMatch;

use super::page::{Block, Kind, Step};
use super::shell;
use crate::support::{Folder, as_installed, repository};

/// The programs that a test may start for a page. They install nothing, and stay in its folder.
const HARMLESS: &[&str] = &["wasmp", "cd", "echo", "source", "cmake", "$EDITOR"];

pub struct Reader {
    folder: Folder,
    /// The current folder, which is all that one command leaves to the next.
    place: PathBuf,
}

impl Reader {
    pub fn new() -> Self {
        let folder = Folder::new();
        let place = folder.path("home");
        fs::create_dir(&place).unwrap();
        Self { folder, place }
    }

    pub fn prepare(&mut self, commands: &str) -> Result<(), String> {
        self.run(commands, false).map(drop)
    }

    pub fn follow(&mut self, block: &Block) -> Result<(), String> {
        if let Kind::File(name) = &block.kind {
            fs::write(self.place.join(name), &block.text).unwrap();
        }
        for Step { command, output } in block.steps() {
            let commands = shell::commands(&command);
            let is_harmless = |words: &&Vec<String>| {
                HARMLESS.contains(&&*words[0]) || words[..] == ["cargo", "test"]
            };
            if let Some(words) = commands.iter().find(|words| !is_harmless(words)) {
                let program = &words[0];
                return Err(format!(
                    "`{program}` is not known to be harmless; list the block in CARE"
                ));
            }
            let serves = commands.iter().flatten().any(|it| it == "serve" || it == "--serve");
            let printed = self.run(&command, serves)?;
            let mut lines = printed.lines();
            for expected in output {
                let pattern = WildMatch::new(&expected.replace("...", "*"));
                if !lines.any(|line| pattern.matches(line.trim())) {
                    return Err(format!("`{command}` does not print `{expected}`:\n{printed}"));
                }
            }
        }
        Ok(())
    }

    /// Gives all that a command prints. One that `serves` is ended once it has given its address.
    fn run(&mut self, command: &str, serves: bool) -> Result<String, String> {
        let (script, trail) = match serves {
            true => (format!("exec {command}"), None),
            false => (
                format!("{command}\nstatus=$?; printf %s \"$PWD\" >\"$0\"; exit $status"),
                Some(self.folder.path("place")),
            ),
        };
        let (output, input) = io::pipe().unwrap();
        let mut child = as_installed(Command::new("bash").args(["-o", "pipefail", "-c", &script]))
            .args(&trail)
            .current_dir(&self.place)
            .env("EDITOR", "test -f")
            .env("REPOSITORY", repository())
            .env("TMPDIR", self.folder.path(""))
            .stdin(Stdio::null())
            .stdout(input.try_clone().unwrap())
            .stderr(input)
            .spawn()
            .unwrap();
        let mut printed = String::new();
        for line in BufReader::new(output).lines().map(Result::unwrap) {
            if serves && line.starts_with("http://127.0.0.1:") {
                let interrupt = format!("kill -INT {}", child.id());
                assert!(Command::new("bash").args(["-c", &interrupt]).status().unwrap().success());
            }
            printed += &(line + "\n");
        }
        let status = child.wait().unwrap().code().unwrap_or(-1);
        if status != 0 {
            return Err(format!("`{command}` ends with status {status}:\n{printed}"));
        }
        if let Some(trail) = trail {
            self.place = Path::new(&fs::read_to_string(trail).unwrap()).into();
        }
        Ok(printed)
    }
}
