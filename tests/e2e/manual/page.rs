//! The code in a page of the manual.

use std::fs;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag};
use walkdir::WalkDir;

use super::shell;
use crate::support::repository;

pub struct Page {
    /// Its path from `docs/`.
    pub name: String,
    /// The blocks that are commands or files.
    pub blocks: Vec<Block>,
    /// The code in its text and its tables, by line.
    pub spans: Vec<(usize, String)>,
}

pub struct Block {
    pub line: usize,
    pub kind: Kind,
    pub text: String,
}

pub enum Kind {
    Commands,
    /// Commands after a prompt, each with its output.
    Session,
    File(String),
}

pub struct Step {
    pub command: String,
    pub output: Vec<String>,
}

impl Page {
    pub fn all() -> Vec<Self> {
        let docs = repository().join("docs");
        let files = WalkDir::new(&docs).sort_by_file_name().into_iter();
        let files = files.map(|entry| entry.unwrap().into_path());
        let pages = files.filter(|file| file.extension() == Some("md".as_ref()));
        let pages = [repository().join("README.md")].into_iter().chain(pages).map(|file| {
            let name = file.strip_prefix(&docs).map_or("README.md", |it| it.to_str().unwrap());
            Self::parse(name, &fs::read_to_string(&file).unwrap())
        });
        pages.collect()
    }

    pub fn parse(name: &str, markdown: &str) -> Self {
        let mut page = Self { name: name.into(), blocks: Vec::new(), spans: Vec::new() };
        let mut events = Parser::new_ext(markdown, Options::ENABLE_TABLES).into_offset_iter();
        while let Some((event, range)) = events.next() {
            let line = || markdown[..range.start].matches('\n').count() + 1;
            match event {
                Event::Code(code) => page.spans.push((line(), code.into_string())),
                Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) => {
                    let texts = events.by_ref().map_while(|(event, _)| match event {
                        Event::Text(text) => Some(text.into_string()),
                        _ => None,
                    });
                    let text = texts.collect();
                    page.blocks.extend(Kind::of(&info).map(|kind| Block {
                        line: line(),
                        kind,
                        text,
                    }));
                }
                _ => {}
            }
        }
        page
    }
}

impl Kind {
    fn of(info: &str) -> Option<Self> {
        match info {
            "" | "sh" | "bash" | "shell" => Some(Self::Commands),
            "console" => Some(Self::Session),
            _ => Some(Self::File(info.split_once(" title=")?.1.trim_matches('"').into())),
        }
    }
}

impl Block {
    pub fn steps(&self) -> Vec<Step> {
        let mut steps: Vec<Step> = Vec::new();
        for line in shell::lines(&self.text) {
            match (&self.kind, line.strip_prefix("$ ")) {
                (Kind::File(_), _) => {}
                (Kind::Session, None) => {
                    steps.last_mut().expect("a command first").output.push(line)
                }
                (_, command) => steps
                    .push(Step { command: command.unwrap_or(&line).into(), output: Vec::new() }),
            }
        }
        steps
    }
}
