//! `wasmp seds`.

mod catalogue;
mod decode;
mod encode;

use std::io::{self, Write};
use std::path::PathBuf;

use wasmp::scenario::DataSheets;
use wasmp_seds::{Codec, Diagnostic, Diagnostics, Dialect, Sheets, TypeId, Value};
use wasmp_xml::printable;

use super::inputs::SheetOptions;
use super::{refused, terminal};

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
    /// The data type to work on, such as Attitude/Status
    #[arg(long = "type", value_name = "NAME")]
    ty: Option<String>,
    #[command(flatten)]
    options: SheetOptions,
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
            Ok(wasmp_seds::docs::page(&sheets, document.inputs.dialect(), only))
        }),
        Command::Catalogue(document) => document.write(|sheets, only| {
            let file = document.out.as_ref().unwrap_or(&document.inputs.sheets[0]);
            let name = file.file_stem().map_or("sheets".into(), |stem| stem.to_string_lossy());
            catalogue::xml(&name, sheets, only)
        }),
    }
}

fn check(inputs: &Inputs, strict: bool) -> anyhow::Result<()> {
    let problems = inputs.load().map_or_else(
        |problems| problems,
        |sheets| {
            let (mut problems, dialect) = (sheets.warnings().clone(), inputs.dialect());
            if let Some(ty) = problems.note(inputs.only(&sheets)).flatten() {
                problems.note(Codec::new(&sheets, ty, dialect));
            }
            problems.append(&sheets.check_data_units(dialect));
            problems
        },
    );
    super::check::judge(problems, strict)
}

impl Inputs {
    fn given(&self) -> DataSheets {
        let mut given = DataSheets::default();
        given.files.clone_from(&self.sheets);
        self.options.apply(&mut given);
        given
    }

    fn dialect(&self) -> Dialect {
        self.given().dialect.unwrap_or_default()
    }

    fn load(&self) -> Result<Sheets, Diagnostics> {
        let given = self.given();
        let sheets = given.load()?;
        if sheets.suggests_cfs() && given.dialect.is_none() {
            terminal::say(
                "note: the design parameters are those of cFS, whose packets need --dialect edslib",
            );
        }
        Ok(sheets)
    }

    /// Warnings are for `check`, but for one about the command line, which has no file.
    fn sheets(&self) -> anyhow::Result<Sheets> {
        let sheets = self.load().map_err(refused)?;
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
        let ty = match self.only(&sheets).map_err(refused)? {
            Some(ty) => ty,
            None => containers().next().filter(|_| containers().count() == 1).ok_or_else(|| {
                let problem =
                    wasmp_seds::Position::default().error("say which type with --type NAME");
                refused(problem.suggest("", containers().map(|ty| sheets.type_name(ty))))
            })?,
        };
        let codec = Codec::new(&sheets, ty, self.dialect()).map_err(refused)?;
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
        make: impl FnOnce(Sheets, Option<TypeId>) -> Result<String, Diagnostics>,
    ) -> anyhow::Result<()> {
        let sheets = self.inputs.sheets()?;
        let only = self.inputs.only(&sheets).map_err(refused)?;
        let text = make(sheets, only).map_err(refused)?;
        match &self.out {
            Some(file) => Ok(super::export::save(&[(file.clone(), text)], self.force)?),
            None => Ok(io::stdout().write_all(text.as_bytes())?),
        }
    }
}
