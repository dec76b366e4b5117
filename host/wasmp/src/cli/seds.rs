//! `wasmp seds`.

mod decode;
mod encode;

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use wasmp::Error;
use wasmp_seds::{Codec, Diagnostic, Diagnostics, Dialect, Loader, Sheets, TypeId, Value};
use wasmp_xml::printable;

use super::{Exit, terminal};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  wasmp seds check wheel.xml")]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Report all that breaks the standard's rules
    #[command(after_help = "Example:\n  wasmp seds check sheets/ -D WHEEL/COUNT=4")]
    Check {
        #[command(flatten)]
        inputs: Inputs,
        /// Treat warnings as errors
        #[arg(long)]
        strict: bool,
    },
    /// Turn JSON values on standard input into packets
    Encode(encode::Args),
    /// Turn packets on standard input into JSON values, one to a line
    Decode(decode::Args),
    /// Write an interface document, as one HTML page
    #[command(after_help = "Example:\n  wasmp seds docs wheel.xml --out wheel.html")]
    Docs(Document),
    /// Write an SMP catalogue of the types, interfaces and components
    #[command(after_help = "Example:\n  wasmp seds catalogue wheel.xml --out wheel.smpcat")]
    Catalogue(Document),
}

#[derive(clap::Args)]
struct Inputs {
    /// Data sheets and design-parameter files, or folders of them
    #[arg(required = true, value_name = "SHEET")]
    sheets: Vec<PathBuf>,
    /// The value of ${NAME}, whatever the files say
    #[arg(short = 'D', long = "define", value_name = "NAME=VALUE", value_parser = definition)]
    defines: Vec<(String, String)>,
    /// The data type to work on, such as Wheel/Status
    #[arg(long = "type", value_name = "NAME")]
    ty: Option<String>,
    /// Whose conventions packets follow; cFS needs edslib [default: standard]
    #[arg(long, ignore_case = true, value_parser = PossibleValuesParser::new(["standard", "edslib"]).try_map(|name| name.to_lowercase().parse::<Dialect>()))]
    dialect: Option<Dialect>,
}

#[derive(clap::Args)]
struct Document {
    #[command(flatten)]
    inputs: Inputs,
    /// The file to write [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Replace that file if it differs
    #[arg(long, requires = "out")]
    force: bool,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    match args.command {
        Command::Check { inputs, strict } => check(&inputs, strict),
        Command::Encode(args) => encode::run(&args),
        Command::Decode(args) => decode::run(&args),
        Command::Docs(document) => document.write(|sheets, only| {
            Ok(wasmp_seds::docs::page(sheets, document.inputs.dialect.unwrap_or_default(), only))
        }),
        Command::Catalogue(document) => document.write(|sheets, only| {
            let file = document.out.as_ref().unwrap_or(&document.inputs.sheets[0]);
            let name = file.file_stem().map_or("sheets".into(), |stem| stem.to_string_lossy());
            wasmp_seds::catalogue::xml(sheets, &name, only)
        }),
    }
}

fn definition(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("write NAME=VALUE")?;
    Ok((name.trim().into(), value.into()))
}

/// Tells of bad input, and ends the command.
fn refuse(problems: impl std::fmt::Display) -> anyhow::Error {
    terminal::say(problems);
    Exit(2).into()
}

fn check(inputs: &Inputs, strict: bool) -> anyhow::Result<()> {
    let mut problems = inputs.load().map_or_else(
        |problems| problems,
        |sheets| {
            let (mut problems, dialect) =
                (sheets.warnings().clone(), inputs.dialect.unwrap_or_default());
            if let Some(ty) = problems.note(inputs.only(&sheets)).flatten() {
                problems.note(Codec::new(&sheets, ty, dialect));
            }
            problems.append(&sheets.check_data_units(dialect));
            problems
        },
    );
    if strict {
        problems.make_strict();
    }
    problems.sort();
    let counts = [(problems.errors(), "error"), (problems.warnings(), "warning")];
    let [errors, warnings] =
        counts.map(|(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }));
    terminal::say(format!("{problems}\n{errors}, {warnings}").trim_start());
    if problems.errors() > 0 { Err(Exit(2).into()) } else { Ok(()) }
}

impl Inputs {
    fn load(&self) -> Result<Sheets, Diagnostics> {
        let loader = self.sheets.iter().fold(Loader::new(), Loader::path);
        let sheets =
            self.defines.iter().fold(loader, |it, (name, value)| it.define(name, value)).load()?;
        if sheets.suggests_cfs() && self.dialect.is_none() {
            terminal::say(
                "note: the design parameters are those of cFS, whose packets need --dialect edslib",
            );
        }
        Ok(sheets)
    }

    /// Warnings are for `check`, but for one about the command line, which has no file.
    fn sheets(&self) -> anyhow::Result<Sheets> {
        let sheets = self.load().map_err(refuse)?;
        sheets.warnings().iter().filter(|it| it.at.path().is_none()).for_each(terminal::say);
        Ok(sheets)
    }

    fn only(&self, sheets: &Sheets) -> Result<Option<TypeId>, Diagnostic> {
        self.ty.as_deref().map(|name| sheets.find_type(name)).transpose()
    }

    fn packets(&self) -> anyhow::Result<Packets> {
        let sheets = self.sheets()?;
        let containers =
            || sheets.types().filter(|(_, data)| data.container().is_some()).map(|it| it.0);
        let ty = match self.only(&sheets).map_err(refuse)? {
            Some(ty) => ty,
            None => containers().next().filter(|_| containers().count() == 1).ok_or_else(|| {
                let problem =
                    wasmp_seds::Position::default().error("say which type with --type NAME");
                refuse(problem.suggest("", containers().map(|ty| sheets.type_name(ty))))
            })?,
        };
        let codec = Codec::new(&sheets, ty, self.dialect.unwrap_or_default()).map_err(refuse)?;
        let mut entries =
            containers().filter_map(|ty| sheets[ty].container()).flat_map(|it| &it.entries);
        let has_limits = entries.any(|entry| {
            let inline = &sheets[sheets.innermost(entry.field.ty)];
            entry.field.nominal.is_some()
                || entry.field.safe.is_some()
                || inline.about.name.is_empty() && inline.range.is_some()
        });
        drop(entries);
        Ok(Packets { sheets, ty, codec, has_limits })
    }
}

/// What `encode` and `decode` work with.
struct Packets {
    sheets: Sheets,
    ty: TypeId,
    codec: Codec,
    /// Whether any entry has limits of its own, without which there is no need to look at each.
    has_limits: bool,
}

impl Packets {
    /// Warns of the values in a packet that are outside their limits.
    fn warn(&self, value: &Value, place: impl std::fmt::Display) {
        for part in self.has_limits.then(|| self.codec.locate(value)).into_iter().flatten() {
            if let Some(why) = part.excursion(&self.sheets) {
                terminal::say(printable(&format!(
                    "{place}: warning: `{}` at bit {}: {why}",
                    part.path, part.offset
                )));
            }
        }
    }
}

impl Document {
    fn write(
        &self,
        make: impl FnOnce(&Sheets, Option<TypeId>) -> Result<String, Diagnostic>,
    ) -> anyhow::Result<()> {
        let sheets = self.inputs.sheets()?;
        let text =
            self.inputs.only(&sheets).and_then(|only| make(&sheets, only)).map_err(refuse)?;
        match &self.out {
            Some(file) => Ok(save(file, &text, self.force)?),
            None => Ok(io::stdout().write_all(text.as_bytes())?),
        }
    }
}

fn save(file: &Path, text: &str, force: bool) -> Result<(), Error> {
    if !force && file.exists() && !fs::read(file).is_ok_and(|old| old == text.as_bytes()) {
        return Err(Error::in_file(
            file,
            "this file differs and is kept; choose another --out, or add --force",
        ));
    }
    fs::write(file, text)
        .map_err(|error| Error::in_file(file, format_args!("cannot write the file: {error}")))
}
