//! A breakpoint as bytes: a header, the contents in postcard's encoding, and a checksum.

use std::io::{self, BufWriter, Write};

use rustc_hash::FxHashSet;

use super::{Breakpoint, Contents, state};
use crate::ExceptionKind::CannotRestore;
use crate::composition::MAX_NESTING;
use crate::services::scheduler::IMMEDIATE;
use crate::types::Registry;
use crate::{Exception, GlobalEvent, LogKind, Result, Storage, TimeKind, check_name, printable};

/// As in PNG, the first byte and the line ends reveal a transfer in text mode.
const MAGIC: &[u8; 12] = b"\x89wasmp-bp\r\n\n";
const VERSION: u32 = 1;

pub(super) fn damaged(reason: impl std::fmt::Display) -> Exception {
    CannotRestore.with(format!("the breakpoint is damaged: {reason}"))
}

/// The first of a component's extra files whose path leads out of its place.
pub(super) fn stray_file(storage: &Storage) -> Option<&String> {
    let strays = |part: &str| matches!(part, "" | "." | "..") || part.contains(':');
    storage.files.keys().find(|file| file.split(['/', '\\']).any(strays))
}

struct Summing<W>(W, crc32fast::Hasher);

impl<W: Write> Write for Summing<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.0.write(bytes)?;
        self.1.update(&bytes[..written]);
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Lets postcard write a stream and still report why writing failed.
struct Stream<'a, W>(&'a mut W, &'a mut io::Result<()>);

impl<W: Write> postcard::ser_flavors::Flavor for Stream<'_, W> {
    type Output = ();

    fn try_push(&mut self, byte: u8) -> postcard::Result<()> {
        self.try_extend(&[byte])
    }

    fn try_extend(&mut self, bytes: &[u8]) -> postcard::Result<()> {
        self.0.write_all(bytes).map_err(|error| {
            *self.1 = Err(error);
            postcard::Error::SerializeBufferFull
        })
    }

    fn finalize(self) -> postcard::Result<()> {
        Ok(())
    }
}

impl Breakpoint {
    /// Whether a file that starts with these bytes is meant to be a breakpoint.
    #[doc(hidden)]
    pub fn is_marked(start: &[u8]) -> bool {
        start.starts_with(MAGIC)
    }

    /// Writes the bytes of a breakpoint file. The same state gives the same bytes.
    pub fn write_to(&self, out: impl Write) -> io::Result<()> {
        let mut out = BufWriter::with_capacity(1 << 17, Summing(out, crc32fast::Hasher::new()));
        out.write_all(MAGIC)?;
        out.write_all(&VERSION.to_le_bytes())?;
        let mut written = Ok(());
        let encoded =
            postcard::serialize_with_flavor(&self.contents, Stream(&mut out, &mut written));
        written.and(encoded.map_err(io::Error::other))?;
        let Summing(mut out, sum) = out.into_inner()?;
        out.write_all(&sum.finalize().to_le_bytes())
    }

    /// The bytes of a breakpoint file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.write_to(&mut bytes).expect("memory can be written");
        bytes
    }

    /// Reads the bytes of a breakpoint file, or throws `CannotRestore`.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let rest = bytes
            .strip_prefix(MAGIC)
            .ok_or_else(|| CannotRestore.with("this is not a wasmp breakpoint"))?;
        let cut = || damaged("it is cut short");
        let (version, rest) = rest.split_first_chunk().ok_or_else(cut)?;
        let (body, sum) = rest.split_last_chunk().ok_or_else(cut)?;
        if crc32fast::hash(&bytes[..bytes.len() - sum.len()]) != u32::from_le_bytes(*sum) {
            return Err(damaged("its checksum does not match, so it was cut short or changed"));
        }
        let version = u32::from_le_bytes(*version);
        if version != VERSION {
            return Err(CannotRestore
                .with(format!("the breakpoint has format {version}, which needs a newer wasmp")));
        }
        match postcard::take_from_bytes(body).map_err(damaged)? {
            (contents, []) => Self::new(contents),
            _ => Err(damaged("it goes on after its end")),
        }
    }

    /// Checks all that the rest of the kernel relies on.
    pub(super) fn new(contents: Contents) -> Result<Self> {
        let mut registry = Registry::default();
        for def in &contents.types {
            registry.ensure(def.clone()).map_err(|e| damaged(e.message()))?;
        }
        let mut types = Vec::new();
        for layout in &contents.layouts {
            require((layout.package as usize) < contents.packages.len(), "a model has no package")?;
            let resolve = |field: &super::StoredField| {
                check_name(&field.name).and_then(|()| registry.get(field.ty))
            };
            types.push(
                layout
                    .fields
                    .iter()
                    .map(resolve)
                    .collect::<Result<Vec<_>>>()
                    .map_err(|e| damaged(e.message()))?,
            );
        }
        require(contents.clocks.are_valid(), "its clocks are out of range")?;
        require(contents.executed < 1 << 62, "its count of events is out of range")?;
        let breakpoint = Self { contents, types };
        breakpoint.check_labels()?;
        breakpoint.check_tree()?;
        breakpoint.check_services()?;
        Ok(breakpoint)
    }

    /// These texts are shown as they are.
    fn check_labels(&self) -> Result {
        let Contents { packages, layouts, .. } = &self.contents;
        let faults = packages.iter().filter_map(|package| package.fault.as_ref());
        let mut labels = faults
            .flat_map(|f| f.backtrace.iter().chain([&f.package, &f.path, &f.cause]))
            .chain(packages.iter().flat_map(|package| [&package.name, &package.digest]))
            .chain(layouts.iter().map(|layout| &layout.factory_name));
        require(labels.all(|label| printable(label) == **label), "a name has control characters")
    }

    fn check_tree(&self) -> Result {
        let sizes: Vec<_> = self.types.iter().map(|types| state::plain_size(types)).collect();
        let mut depths = Vec::<usize>::new();
        let mut names = FxHashSet::default();
        for (index, record) in self.contents.components.iter().enumerate() {
            let depth = if index == 0 {
                Some(0)
            } else {
                depths.get(record.parent as usize).map(|depth| depth + 1)
            };
            depths.push(
                depth
                    .filter(|&depth| depth <= MAX_NESTING)
                    .ok_or_else(|| damaged("its tree is not one"))?,
            );
            let is_named = check_name(&record.name).is_ok()
                && (index == 0 || names.insert((record.parent, &record.name)));
            require(is_named, "a model's name is invalid or repeated")?;
            let stray = record.storage.as_ref().and_then(stray_file);
            require(stray.is_none(), "a file lies outside its model's place")?;
            let types = self
                .types
                .get(record.layout as usize)
                .ok_or_else(|| damaged("a model has no layout"))?;
            let is_valid = |fields: &serde_bytes::ByteBuf| match sizes[record.layout as usize] {
                Some(size) => fields.len() == size,
                None => state::unpack(types, fields).is_some(),
            };
            if !record.fields.as_ref().is_none_or(is_valid) {
                return Err(damaged(format!(
                    "the fields of {} do not have their types",
                    self.path(index)
                )));
            }
        }
        require(!depths.is_empty(), "it has no simulator")
    }

    fn check_services(&self) -> Result {
        let services = &self.contents.services;
        for (names, predefined) in [
            (&services.log_kinds, LogKind::PREDEFINED),
            (&services.global_events, GlobalEvent::PREDEFINED),
        ] {
            let is_unique = names.iter().collect::<FxHashSet<_>>().len() == names.len();
            require(
                is_unique && names.iter().take(predefined.len()).eq(predefined),
                "a table of names is wrong",
            )?;
        }
        let known = 1..=services.global_events.len() as i64;
        let are_known = services.subscriptions.iter().all(|(event, _)| known.contains(&event.0));
        require(are_known, "a subscription has no event")?;
        let now = self.contents.clocks.now.as_nanos();
        let mut last = 0;
        for event in &services.events {
            let is_cyclic =
                event.cycle > 0 || event.cycle == -1 && event.kind == TimeKind::Simulation;
            let is_valid = event.id.0 > std::mem::replace(&mut last, event.id.0)
                && event.kind != TimeKind::Zulu
                && event.time.is_none_or(|time| time >= now || time == IMMEDIATE)
                && (event.repeat == 0 || is_cyclic);
            require(is_valid, "an event is impossible")?;
        }
        require((last..1 << 62).contains(&services.last_event), "its event ids are out of range")
    }
}

fn require(holds: bool, otherwise: &str) -> Result {
    if holds { Ok(()) } else { Err(damaged(otherwise)) }
}
