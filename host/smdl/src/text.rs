//! XML Schema's spellings of simple values.

use jiff::civil::{Date, Time};
use jiff::tz::Offset;
use wasmp_types::{Access, DateTime, Direction, Duration, Primitive, Simple, TimeKind, Uuid};

use crate::Templated;
use crate::types::Visibility;

/// A value that an attribute or an element's text holds.
pub trait Text: Sized {
    fn parse(text: &str) -> Result<Self, String>;
    fn print(&self) -> String;

    /// Keeps text that has placeholders, if this type can.
    fn open(_: &str) -> Option<Self> {
        None
    }
}

impl Text for String {
    fn parse(text: &str) -> Result<Self, String> {
        Ok(text.trim().into())
    }

    fn print(&self) -> String {
        self.clone()
    }
}

impl<T: Text> Text for Templated<T> {
    fn parse(text: &str) -> Result<Self, String> {
        T::parse(text).map(Self::Known)
    }

    fn print(&self) -> String {
        match self {
            Self::Known(value) => value.print(),
            Self::Open(text) => text.clone(),
        }
    }

    fn open(text: &str) -> Option<Self> {
        Some(Self::Open(text.into()))
    }
}

impl Text for Uuid {
    fn parse(text: &str) -> Result<Self, String> {
        Self::try_parse(text.trim()).map_err(|_| match text.trim() {
            "" => "the UUID is empty".into(),
            text => format!(
                "`{text}` is not a UUID, which has groups of 8, 4, 4, 4 and 12 hexadecimal digits"
            ),
        })
    }

    fn print(&self) -> String {
        self.to_string()
    }
}

macro_rules! simple {
    ($($type:ty: $kind:ident),*) => {$(
        impl Text for $type {
            fn parse(text: &str) -> Result<Self, String> {
                parse_simple(Primitive::$kind, text)?.try_into().map_err(|error| format!("{error}"))
            }

            fn print(&self) -> String {
                print_simple(&Simple::from(*self))
            }
        }
    )*};
}

simple!(bool: Bool, i32: Int32, i64: Int64, u64: Uint64, f64: Float64, Duration: Duration, DateTime: DateTime);

/// A bound of an integer type. Tools write those of `UInt64` too, beyond the schema's `long`.
impl Text for i128 {
    fn parse(text: &str) -> Result<Self, String> {
        u64::parse(text).map(Into::into).or_else(|_| i64::parse(text).map(Into::into))
    }

    fn print(&self) -> String {
        self.to_string()
    }
}

macro_rules! words {
    ($($type:ty { $($variant:ident $word:literal),* })*) => {$(
        impl Text for $type {
            fn parse(text: &str) -> Result<Self, String> {
                match text.trim() {
                    $($word => Ok(Self::$variant),)*
                    other => Err(format!("`{other}` is not one of `{}`", [$($word),*].join("`, `"))),
                }
            }

            fn print(&self) -> String {
                match self { $(Self::$variant => $word.into(),)* }
            }
        }
    )*};
}

words! {
    Visibility { Public "public", Protected "protected", Private "private" }
    Direction { In "in", Out "out", InOut "inout", Return "return" }
    Access { ReadWrite "readWrite", ReadOnly "readOnly", WriteOnly "writeOnly" }
    TimeKind { Simulation "SimulationTime", Mission "MissionTime", Epoch "EpochTime", Zulu "ZuluTime" }
}

pub fn parse_simple(kind: Primitive, text: &str) -> Result<Simple, String> {
    let word = text.trim();
    match kind {
        Primitive::Char8 => character(text).map(Simple::Char8).ok_or_else(|| {
            format!("`{text}` is not one Latin-1 character, or an escape such as \\n or \\x1b")
        }),
        Primitive::Bool if matches!(word, "0" | "1") => Ok(Simple::Bool(word == "1")),
        Primitive::DateTime => date_time(word).map(|(time, _)| time.into()),
        Primitive::Duration if !word.trim_start_matches('-').starts_with('P') => {
            Err(format!("`{word}` is not an XML duration, such as PT1.5S, PT1H30M or P2D"))
        }
        _ => Simple::parse(kind, text).map_err(|error| match error.message() {
            message if kind.is_float() && word.contains(',') => {
                format!("{message}: write a decimal point, and no separator for thousands")
            }
            message if kind.is_integer() && word.parse::<i128>().is_ok() => {
                format!("{message}: it is out of range")
            }
            message => message.into(),
        }),
    }
}

pub fn print_simple(value: &Simple) -> String {
    match *value {
        Simple::Char8(c) if c.is_ascii_control() => format!("\\x{c:02x}"),
        Simple::Duration(nanos) => {
            let seconds = Duration::from_nanos(nanos).seconds().to_string();
            format!("{}PT{}S", if nanos < 0 { "-" } else { "" }, seconds.trim_start_matches('-'))
        }
        Simple::Float32(_) | Simple::Float64(_) => value.to_string().replace("inf", "INF"),
        _ => value.to_string(),
    }
}

/// XML cannot hold most control characters, so tools write them as C does.
fn character(text: &str) -> Option<u8> {
    let code = match text.strip_prefix('\\').filter(|escape| !escape.is_empty()) {
        None if text.is_empty() => 0,
        None => text.parse::<char>().ok()?.into(),
        Some(escape) if let Some(digits) = escape.strip_prefix(['x', 'u']) => {
            u32::from_str_radix(digits, 16).ok()?
        }
        Some(escape) if let Ok(octal) = u32::from_str_radix(escape, 8) => octal,
        Some(escape) => match escape.parse().ok()? {
            c @ ('\\' | '\'' | '"' | '?') => c.into(),
            c => 7 + "abtnvfr".find(c)? as u32,
        },
    };
    code.try_into().ok()
}

/// Reads an `xsd:dateTime`, and says whether it has a zone. Without one it is in UTC.
pub fn date_time(text: &str) -> Result<(DateTime, bool), String> {
    let invalid = |why: &str| format!("`{text}` is not a valid date and time: {why}");
    let malformed = || invalid("write it as in 2025-01-31T12:00:00Z");
    let (date, rest) = text.split_once('T').ok_or_else(malformed)?;
    let (time, zone) = rest.split_at(rest.find(['Z', '+', '-']).unwrap_or(rest.len()));
    let (time, fraction) = time.split_once('.').unwrap_or((time, "0"));
    let [year, month, day] = numbers(date, '-', [4, 2, 2]).ok_or_else(malformed)?;
    let [hour, minute, second] = numbers(time, ':', [2, 2, 2]).ok_or_else(malformed)?;
    if fraction.is_empty() || !fraction.bytes().all(|digit| digit.is_ascii_digit()) {
        return Err(malformed());
    }
    let fraction = fraction.trim_end_matches('0');
    if fraction.len() > 9 {
        return Err(invalid("SMP counts whole nanoseconds"));
    }
    let nanos: i32 = format!("{fraction:0<9}").parse().map_err(|_| malformed())?;
    let minutes = match zone {
        "" | "Z" => 0,
        _ => match (&zone[..1], numbers(&zone[1..], ':', [2, 2])) {
            ("Z", _) | (_, None) => return Err(malformed()),
            (sign, Some([hours, minutes @ ..60])) if hours * 60 + minutes <= 14 * 60 => {
                i32::from(hours * 60 + minutes) * if sign == "-" { -1 } else { 1 }
            }
            _ => return Err(invalid("a zone is at most 14:00 from UTC")),
        },
    };
    let end_of_day = (hour, minute, second, nanos) == (24, 0, 0, 0);
    let unix = || -> Result<i128, jiff::Error> {
        let date = Date::new(year, month as i8, day as i8)?;
        let time = match end_of_day {
            true => date.tomorrow()?.to_datetime(Time::midnight()),
            false => date.to_datetime(Time::new(hour as i8, minute as i8, second as i8, nanos)?),
        };
        Ok(Offset::from_seconds(minutes * 60)?.to_timestamp(time)?.as_nanosecond())
    };
    let time = DateTime::from_unix_nanos(unix().map_err(|error| invalid(&error.to_string()))?);
    Ok((
        time.ok_or_else(|| invalid("SMP dates lie between the years 1707 and 2292"))?,
        !zone.is_empty(),
    ))
}

fn numbers<const N: usize>(text: &str, separator: char, widths: [usize; N]) -> Option<[i16; N]> {
    let parts: [&str; N] = text.splitn(N, separator).collect::<Vec<_>>().try_into().ok()?;
    let mut values = [0; N];
    for ((value, part), width) in values.iter_mut().zip(parts).zip(widths) {
        let digits = part.len() == width && part.bytes().all(|digit| digit.is_ascii_digit());
        *value = part.parse().ok().filter(|_| digits)?;
    }
    Some(values)
}
