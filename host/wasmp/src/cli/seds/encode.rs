//! `wasmp seds encode`.

use std::io::{self, Read, Write};

use serde_json::Value as Tree;
use wasmp_seds::json::Json;
use wasmp_xml::{Source, limits};

use super::{Inputs, refused};

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  echo '{\"speed\": 600}' | wasmp seds encode wheel.xml --type SetSpeed --defaults"
)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// Write bytes, not a line of hexadecimal for each packet
    #[arg(long)]
    binary: bool,
    /// Read engineering values where there is a calibrator
    #[arg(long)]
    calibrated: bool,
    /// Take what is left out as zero, or as the nearest valid value
    #[arg(long)]
    defaults: bool,
}

pub(super) fn run(args: &Args) -> anyhow::Result<()> {
    let packets = args.inputs.packets()?;
    let json = Json::new(&packets.sheets).calibrated(args.calibrated).defaults(args.defaults);
    let mut input = Vec::new();
    io::stdin().take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut input)?;
    let source = Source::decode("<stdin>", input).map_err(refused)?;
    let text = source.text();
    if text.trim().is_empty() {
        return Err(refused(source.at(0).error("there is no JSON value to encode")));
    }

    // Nothing is written unless all is well, since half a command sequence is worse than none.
    let (mut output, mut bytes) = (Vec::new(), Vec::new());
    let mut trees = serde_json::Deserializer::from_str(text).into_iter::<Tree>();
    loop {
        let at = source.at(text.len() - text[trees.byte_offset()..].trim_start().len());
        let trees = match trees.next() {
            None => break,
            Some(Ok(Tree::Array(all))) if packets.sheets[packets.ty].container().is_some() => all,
            Some(Ok(tree)) => vec![tree],
            Some(Err(error)) => {
                let before: usize =
                    text.split_inclusive('\n').take(error.line() - 1).map(str::len).sum();
                let at = source.at(before + error.column().saturating_sub(1));
                let message = error.to_string();
                return Err(refused(at.error(format!(
                    "this is not JSON: {}",
                    message.split(" at line").next().unwrap_or_default()
                ))));
            }
        };
        for tree in trees {
            let value = json.read(packets.ty, &tree).map_err(|it| refused(it.at(at.clone())))?;
            packets
                .codec
                .encode_into(&value, &mut bytes)
                .map_err(|it| refused(at.error(it.to_string())))?;
            packets.warn(&value, &at);
            if args.binary {
                output.extend(&bytes)
            } else {
                writeln!(output, "{}", hex::encode(&bytes))?
            }
        }
    }
    Ok(io::stdout().write_all(&output)?)
}
