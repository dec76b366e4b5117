//! `wasmp seds decode`.

use std::fmt::Display;
use std::io::{self, BufRead, Read, Write};

use wasmp_seds::json::Json;
use wasmp_seds::{PacketError, PacketErrorKind, Value, limits};
use wasmp_xml::printable;

use super::{Inputs, Packets, refused, terminal};
use crate::cli::Exit;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  echo 1042c000000401025804b1 | wasmp seds decode wheel.xml --type SpacePacket\n  \
    wasmp seds decode cfs/ --dialect edslib --type CFE_SB/HousekeepingTlm --binary <pass.bin"
)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// Read a stream of bytes, not a line of hexadecimal for each packet
    #[arg(long)]
    binary: bool,
    /// Read the hexadecimal as one stream, whatever its lines
    #[arg(long, conflicts_with = "binary")]
    stream: bool,
    /// Write engineering values where there is a calibrator
    #[arg(long)]
    calibrated: bool,
    /// Key each value by its path, with no nesting
    #[arg(long)]
    flat: bool,
    /// Write a table of each raw value's offset and size in bits, not JSON
    #[arg(long, conflicts_with_all = ["flat", "calibrated"])]
    layout: bool,
}

struct Decoder<'a> {
    args: &'a Args,
    packets: Packets,
    decoded: usize,
}

pub(super) fn run(args: &Args) -> anyhow::Result<()> {
    let mut decoder = Decoder { args, packets: args.inputs.packets()?, decoded: 0 };
    let input = io::stdin().lock();
    if args.binary {
        decoder.stream(input)?;
    } else if args.stream {
        decoder.stream(&joined(lines(input))?[..])?;
    } else {
        decoder.lines(lines(input))?;
    }
    if decoder.decoded == 0 {
        Err(refused("<stdin>: error: there is no packet to decode"))
    } else {
        Ok(())
    }
}

type Line = anyhow::Result<(usize, Vec<u8>)>;

fn lines(input: impl BufRead) -> impl Iterator<Item = Line> {
    input.split(b'\n').zip(1..).map(|(line, number)| Ok((number, parse(&line?, number)?)))
}

fn joined(mut lines: impl Iterator<Item = Line>) -> anyhow::Result<Vec<u8>> {
    lines.try_fold(Vec::new(), |mut all, line| {
        all.extend(line?.1);
        Ok(all)
    })
}

/// Hexadecimal as tools print it: in either case, with or without `0x` and separators.
fn parse(line: &[u8], number: usize) -> anyhow::Result<Vec<u8>> {
    let (line, mut bytes) = (String::from_utf8_lossy(line), Vec::new());
    let separates = |c: char| c.is_whitespace() || matches!(c, ',' | ':' | '-' | '\u{feff}');
    for word in line.split(separates) {
        let digits = word.strip_prefix("0x").or(word.strip_prefix("0X")).unwrap_or(word);
        let wrong = digits.find(|c: char| !c.is_ascii_hexdigit());
        bytes.extend(hex::decode(digits).map_err(|_| {
            let column = line[..digits.as_ptr().addr() - line.as_ptr().addr()].chars().count()
                + wrong.unwrap_or(0)
                + 1;
            let why = if wrong.is_some() {
                "this is not hexadecimal; for bytes, add --binary"
            } else {
                "there is an odd number of hexadecimal digits"
            };
            refused(format_args!("<stdin>:{number}:{column}: error: {why}"))
        })?);
    }
    Ok(bytes)
}

impl Decoder<'_> {
    /// Each line is a packet, or a whole number of them. A bad one does not stop the rest.
    fn lines(&mut self, lines: impl Iterator<Item = Line>) -> anyhow::Result<()> {
        let mut lines =
            lines.filter(|line| !line.as_ref().is_ok_and(|(_, bytes)| bytes.is_empty()));
        let mut failed = false;
        while let Some((number, bytes)) = lines.next().transpose()? {
            let error = match self.line(&bytes) {
                Ok(values) => {
                    values.iter().try_for_each(|value| {
                        self.write(value, format_args!("<stdin>:{number}"))
                    })?;
                    continue;
                }
                Err(error) => error,
            };
            terminal::say(format_args!("<stdin>:{number}: error: {error}"));
            if error.kind == PacketErrorKind::Short && !failed && self.decoded == 0 {
                terminal::say("      = if a packet takes several lines, add --stream");
            }
            failed = true;
        }
        if failed { Err(Exit(2).into()) } else { Ok(()) }
    }

    fn line(&self, mut bytes: &[u8]) -> Result<Vec<Value>, PacketError> {
        self.packets.codec.decode(bytes).map(|value| vec![value]).or_else(|error| {
            let mut values = Vec::new();
            while !bytes.is_empty() {
                let Ok((value, length @ 1..)) = self.packets.codec.decode_prefix(bytes) else {
                    return Err(error);
                };
                values.push(value);
                bytes = &bytes[length..];
            }
            Ok(values)
        })
    }

    /// Packets back to back. A bad one ends it, since the start of the next is then unknown.
    fn stream(&mut self, mut input: impl Read) -> anyhow::Result<()> {
        let longest =
            self.packets.codec.bits().map_or(limits::PACKET_BYTES, |bits| bits.div_ceil(8).max(1));
        let batch = if longest == limits::PACKET_BYTES { 2 * longest } else { longest };
        let (mut buffer, mut start, mut position, mut ended) = (Vec::new(), 0, 0, false);
        loop {
            if !ended && buffer.len() - start < longest {
                buffer.drain(..std::mem::take(&mut start));
                input.by_ref().take((batch - buffer.len()) as u64).read_to_end(&mut buffer)?;
                ended = buffer.len() < batch;
            }
            if start == buffer.len() {
                return Ok(());
            }
            let place = format!("<stdin>: packet {}, from byte {position}", self.decoded + 1);
            match self.packets.codec.decode_prefix(&buffer[start..]) {
                Ok((_, 0)) => {
                    return Err(refused(format_args!("{place}: error: the packet takes no bytes")));
                }
                Ok((value, length)) => {
                    self.write(&value, place)?;
                    (start, position) = (start + length, position + length);
                }
                Err(error) => return Err(refused(format_args!("{place}: error: {error}"))),
            }
        }
    }

    fn write(&mut self, value: &Value, place: impl Display) -> io::Result<()> {
        let Packets { sheets, ty, codec, .. } = &self.packets;
        self.decoded += 1;
        self.packets.warn(value, place);
        let mut out = io::stdout().lock();
        if !self.args.layout {
            let json = Json::new(sheets).calibrated(self.args.calibrated).flat(self.args.flat);
            return writeln!(out, "{}", json.write(*ty, value));
        }
        let actual = if let Value::Container(actual, _) = value { actual } else { ty };
        writeln!(out, "offset  bits  {}", printable(&sheets.type_name(*actual)))?;
        codec.locate(value).iter().try_for_each(|part| {
            let ty = sheets.innermost(part.entry.map_or(*ty, |entry| entry.field.ty));
            let value = if part.value == Value::Absent {
                String::new()
            } else {
                format!(" = {}", sheets.show(ty, &part.value))
            };
            writeln!(
                out,
                "{:6}{:6}  {}",
                part.offset,
                part.bits,
                printable(&(part.path.clone() + &value))
            )
        })
    }
}
