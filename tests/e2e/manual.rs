//! The commands in the README and in `docs/`, run as a reader would type them.
//!
//! A page is followed from its top, in a folder of its own. Every command of an `sh` block must
//! succeed. In a `console` block commands start with `$`, and must also print the lines below them,
//! in order and on either stream, where `...` stands for any text. A block with a `title` is written
//! to that file. `WASMP_PAGE=campaigns` runs only the pages with that in their names.
#![cfg(unix)]

mod grammar;
mod page;
mod reader;
mod shell;

use std::env;

use self::Care::{After, Needs, Unrun};
use self::grammar::Grammar;
use self::page::{Block, Page};
use self::reader::Reader;
use crate::support::{rust_compiler, tool};

/// What a block takes, beyond being typed.
enum Care {
    /// No test can run it, for this reason.
    Unrun(&'static str),
    /// The reader has what these commands leave.
    After(&'static str),
    /// Without this tool, the rest of the page is skipped.
    Needs(fn() -> Option<()>),
}

const IN_THE_EXAMPLE: Care = After("wasmp demo --export power && cd power");

/// Each row is for those blocks of a page that have some words in them.
const CARE: &[(&str, &str, Care)] = &[
    ("README.md", "tests/run", Unrun("it is a release build, and the test command")),
    ("bench.md", "rust-gdb", Unrun("it starts a debugger")),
    ("bundles.md", "wasmp bundle", IN_THE_EXAMPLE),
    ("campaigns.md", "#SBATCH", Unrun("it needs Slurm")),
    ("campaigns.md", "dask scheduler", Unrun("it needs a cluster; test_dask.py makes its own")),
    ("console.md", "wasmp serve", IN_THE_EXAMPLE),
    ("control.md", "curl", Unrun("it has the port and the token of the reader's own server")),
    ("cpp.md", "wasmp new", Needs(crate::cpp::toolchain)),
    ("cpp.md", "apt-get", Unrun("it installs software")),
    ("cpp.md", "cmake -B", Needs(|| tool("cmake").map(drop))),
    ("cpp.md", "cmake -B", After("cp -R $REPOSITORY/tests/e2e/manual/cmake .. && cd ../cmake")),
    (
        "data-sheets.md",
        "cd tests/",
        After("mkdir -p tests/guests && cp -R $REPOSITORY/tests/guests/data-sheet tests/guests"),
    ),
    ("developing.md", "", Unrun("it runs the tests, benchmarks or fuzzers")),
    ("generating.md", "battery_pack.rs", Needs(rust_compiler)),
    ("generating.md", "BatteryPack.cpp", Needs(crate::cpp::toolchain)),
    (
        "generating.md",
        "wasmp new",
        After("cd \"$(mktemp -d)\" && cp $REPOSITORY/tests/e2e/manual/avionics.smpcat ."),
    ),
    ("models.md", "rustup target add", Unrun("it installs software; see projects/ecosystem.rs")),
    ("performance.md", "tests/bench", Unrun("it runs the benchmarks")),
    ("python-models.md", "pip install", Unrun("it installs software; python.rs does the rest")),
    ("python.md", "pip install", Unrun("it installs software")),
    ("tutorial.md", "", Unrun("projects/tutorial.rs follows it")),
];

fn care<'a>(page: &'a Page, block: &'a Block) -> impl Iterator<Item = &'static Care> + 'a {
    let rows =
        CARE.iter().filter(|(name, words, _)| page.name == *name && block.text.contains(words));
    rows.map(|(.., care)| care)
}

fn follow(page: &Page) -> Result<(), String> {
    let mut reader = Reader::new();
    for block in &page.blocks {
        let at = |problem| format!("{}:{}: {problem}", page.name, block.line);
        if care(page, block).any(|care| matches!(care, Unrun(_))) {
            continue;
        }
        for care in care(page, block) {
            match care {
                Needs(tool) if tool().is_none() => return Ok(()),
                After(commands) => reader.prepare(commands).map_err(at)?,
                _ => {}
            }
        }
        reader.follow(block).map_err(at)?;
    }
    Ok(())
}

#[track_caller]
fn assert_none(problems: impl Iterator<Item = String>) {
    let problems: Vec<_> = problems.collect();
    assert!(problems.is_empty(), "\n{}\n", problems.join("\n"));
}

#[test]
fn the_commands_of_each_page_do_what_it_says() {
    let chosen = env::var("WASMP_PAGE").unwrap_or_default();
    let mut pages = Page::all();
    pages.retain(|page| page.name.contains(&chosen));
    assert!(!pages.is_empty(), "no page has `{chosen}` in its name");
    assert_none(pages.iter().filter_map(|page| follow(page).err()));
}

#[test]
fn each_row_of_care_has_its_block_and_each_unrun_block_its_reason() {
    let pages = Page::all();
    assert_none(CARE.iter().filter_map(|(name, words, care)| {
        let mut blocks = pages.iter().filter(|page| page.name == *name).flat_map(|it| &it.blocks);
        let is_used = blocks.any(|block| block.text.contains(words));
        (!is_used || matches!(care, Unrun(""))).then(|| format!("{name}: `{words}`"))
    }));
}

#[test]
fn every_command_and_option_that_a_page_names_is_a_real_one() {
    let (grammar, mut problems) = (Grammar::new(), Vec::new());
    for page in Page::all() {
        let steps =
            page.blocks.iter().flat_map(|it| it.steps().into_iter().map(|step| (it.line, step)));
        let typed = steps.map(|(line, step)| (line, grammar.parse(&step.command)));
        let named = page.spans.iter().map(|(line, code)| (*line, grammar.know(code)));
        for (line, outcome) in typed.chain(named) {
            problems.extend(outcome.err().map(|it| format!("{}:{line}: {it}", page.name)));
        }
    }
    assert_none(problems.into_iter());
}

#[test]
fn the_examples_in_the_help_parse() {
    let grammar = Grammar::new();
    let examples =
        grammar.helps().filter_map(|help| help.split_once("\nExample")?.1.split_once('\n'));
    let scripts = examples.map(|(_, rest)| rest.split("\n\n").next().unwrap());
    let lines: Vec<_> = scripts.flat_map(shell::lines).collect();
    assert!(lines.len() > 20);
    assert_none(lines.iter().filter_map(|line| grammar.parse(line).err()));
}

#[test]
fn a_page_that_is_wrong_is_found_out() {
    for (block, words) in [
        ("sh\nwasmp run absent.wasm | echo", "status 2"),
        ("sh\nwasmp serve absent.wasm", "status 2"),
        ("console\n$ wasmp --version\nwasmp 0.0.0", "does not print `wasmp 0.0.0`"),
        ("console\n$ echo a && echo b\nb\na", "does not print `a`"),
        ("sh\necho \"$(true)\"", "`true` is not known"),
    ] {
        let problem = follow(&Page::parse("new.md", &format!("# New\n\n```{block}\n```")));
        let problem = problem.unwrap_err();
        assert!(problem.starts_with("new.md:3: ") && problem.contains(words), "{problem}");
    }
    let grammar = Grammar::new();
    for line in ["cd a && wasmp rnu", "wasmp run --untill 1s", "echo $(wasmp run --until 1)"] {
        assert!(grammar.parse(line).is_err(), "{line}");
    }
    for code in ["wasmp rnu", "wasmp seds chekc", "wasmp diff [--json]", "--untill TIME"] {
        assert!(grammar.know(code).is_err(), "{code}");
    }
}
