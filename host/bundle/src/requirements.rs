//! `Require-Bundle`, and finding the bundles that it names.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::{fmt, fs};

use crate::manifest::symbolic_name;
use crate::{Bundle, Error, Format, Manifest, Range, limits};

/// One bundle that another needs. It is written as `name;bundle-version="[1.2,2)"`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Requirement {
    /// Its symbolic name.
    pub name: String,
    /// The versions that will do.
    pub versions: Range,
    /// Whether the other works without it.
    pub is_optional: bool,
}

impl Requirement {
    /// This bundle, or else a later version.
    pub fn of(manifest: &Manifest) -> Self {
        let versions = Range::at_least(manifest.version());
        Self { name: manifest.name().into(), versions, is_optional: false }
    }
}

impl FromStr for Requirement {
    type Err = Error;

    fn from_str(clause: &str) -> Result<Self, Error> {
        let name = symbolic_name(clause)?.into();
        let mut requirement = Self { name, versions: Range::ANY, is_optional: false };
        for parameter in clause.split(';').skip(1) {
            let (key, value) = parameter.split_once('=').unwrap_or((parameter, ""));
            let value = value.trim().trim_matches('"');
            match &*key.trim().to_ascii_lowercase() {
                "bundle-version" => requirement.versions = value.parse()?,
                "resolution:" => requirement.is_optional = value == "optional",
                directive if directive.ends_with(':') => {}
                _ => {
                    let parameter = parameter.trim();
                    let problem = format!("write `bundle-version=\"1.2\"`, not `{parameter}`");
                    return Err(Error::new(problem));
                }
            }
        }
        Ok(requirement)
    }
}

impl fmt::Display for Requirement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        if self.versions != Range::ANY {
            write!(f, ";bundle-version=\"{}\"", self.versions)?;
        }
        f.write_str(if self.is_optional { ";resolution:=optional" } else { "" })
    }
}

/// Reads clauses that are divided by the commas outside quotes.
pub(crate) fn parse(header: &str) -> Result<Vec<Requirement>, Error> {
    let mut is_quoted = false;
    let divides = |c| {
        is_quoted ^= c == '"';
        c == ',' && !is_quoted
    };
    header.split(divides).filter(|_| !header.is_empty()).map(str::parse).collect()
}

struct Candidate {
    file: PathBuf,
    manifest: Manifest,
}

impl fmt::Display for Candidate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} in {}", self.manifest.to_label(), self.file.display())
    }
}

/// Unpacks the `named` bundles and all that they require, each after those that it requires.
///
/// A required bundle is looked for among the named ones, then beside them and in `folders`.
pub fn resolve(named: &[PathBuf], folders: &[PathBuf]) -> Result<Vec<Bundle>, Error> {
    let mut given: Vec<Candidate> = Vec::new();
    for file in named {
        let next = Candidate { manifest: Bundle::read_manifest(file)?, file: file.clone() };
        match given.iter().find(|known| known.manifest.name() == next.manifest.name()) {
            Some(known) if known.file.canonicalize().ok() == file.canonicalize().ok() => {}
            Some(known) => return Err(duplicate(known, &next)),
            None => given.push(next),
        }
    }
    let mut search = Search { at_hand: &[], unreadable: &[], steps: 0 };
    let is_complete = search.complete(&mut given.iter().collect()).is_ok()
        && given.iter().flat_map(|it| it.manifest.requirements()).all(|it| !it.is_optional);
    let beside = named.iter().filter_map(|file| file.parent());
    let folders = beside.chain(folders.iter().map(PathBuf::as_path)).filter(|_| !is_complete);
    let (at_hand, unreadable) = scan(folders);

    let mut chosen = given.iter().collect();
    Search { at_hand: &at_hand, unreadable: &unreadable, steps: 0 }.complete(&mut chosen)?;
    for found in &chosen[given.len()..] {
        let is_rival = |other: &&Candidate| {
            other.manifest.to_label() == found.manifest.to_label()
                && other.file != found.file
                && fs::read(&other.file).ok() != fs::read(&found.file).ok()
        };
        at_hand.iter().find(is_rival).map_or(Ok(()), |other| Err(duplicate(found, other)))?;
    }
    let (mut seen, mut ordered) = (BTreeSet::new(), Vec::new());
    given.iter().for_each(|bundle| order(bundle, &chosen, &mut seen, &mut ordered));
    ordered.into_iter().map(Bundle::unpack).collect()
}

fn duplicate(one: &Candidate, other: &Candidate) -> Error {
    Error::new(format_args!("a bundle is there twice: {one}, and {other}; keep one"))
}

/// The bundles in some folders, and why the other archives there are none.
fn scan<'a>(folders: impl Iterator<Item = &'a Path>) -> (Vec<Candidate>, Vec<Error>) {
    let mut files = BTreeSet::new();
    for folder in folders {
        let entries = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
        files.extend(entries.map(|entry| folder.join(entry.file_name())));
    }
    let (mut found, mut unreadable) = (Vec::new(), Vec::new());
    for file in files.into_iter().filter(|it| Format::named(it).is_some() && it.is_file()) {
        match Bundle::read_manifest(&file) {
            Ok(manifest) => found.push(Candidate { file, manifest }),
            Err(error) => unreadable.push(error),
        }
    }
    (found, unreadable)
}

struct Search<'a> {
    at_hand: &'a [Candidate],
    unreadable: &'a [Error],
    steps: usize,
}

impl<'a> Search<'a> {
    /// Adds bundles until every requirement is met, trying other versions after a conflict.
    fn complete(&mut self, chosen: &mut Vec<&'a Candidate>) -> Result<(), Error> {
        self.steps += 1;
        if chosen.len() > limits::BUNDLES || self.steps > 10_000 {
            return Err(Error::in_file(&chosen[0].file, "this requires too many bundles"));
        }
        let wants =
            chosen.iter().flat_map(|&by| by.manifest.requirements().iter().map(move |it| (it, by)));
        for (wanted, by) in wants.collect::<Vec<_>>() {
            let has_name = |it: &&Candidate| it.manifest.name() == wanted.name;
            let fits = |it: &&Candidate| wanted.versions.contains(it.manifest.version());
            let unmet = |why| Error::in_file(&by.file, format_args!("it requires {wanted}, {why}"));
            match chosen.iter().copied().find(has_name) {
                Some(other) if fits(&other) || wanted.is_optional => continue,
                Some(other) => return Err(unmet(format!("but the run has {other}"))),
                None => {}
            }
            let (mut fitting, others): (Vec<_>, Vec<_>) =
                self.at_hand.iter().filter(has_name).partition(fits);
            // Annex D calls a single version "specific", where OSGi takes it for a minimum.
            fitting.sort_by_key(|it| {
                let version = it.manifest.version();
                (wanted.versions != Range::at_least(version), Reverse(version))
            });
            let mut first_error = None;
            for candidate in fitting {
                chosen.push(candidate);
                let Err(error) = self.complete(chosen) else { return Ok(()) };
                first_error.get_or_insert(error);
                chosen.pop();
            }
            if !wanted.is_optional {
                let others = others.iter().map(|other| format!("; there is {other}"));
                let skipped = self.unreadable.iter().take(3).map(|it| format!("; skipped {it}"));
                let notes: String = others.chain(skipped).collect();
                let why =
                    format!("which is not beside it, among the inputs or in a -I folder{notes}");
                return Err(first_error.unwrap_or_else(|| unmet(why)));
            }
        }
        Ok(())
    }
}

/// OSGi lets bundles require each other, so a cycle just ends the descent.
fn order<'a>(
    bundle: &'a Candidate,
    all: &[&'a Candidate],
    seen: &mut BTreeSet<&'a str>,
    ordered: &mut Vec<&'a Path>,
) {
    if seen.insert(bundle.manifest.name()) {
        for wanted in bundle.manifest.requirements() {
            let found = all.iter().filter(|other| other.manifest.name() == wanted.name);
            found.for_each(|other| order(other, all, seen, ordered));
        }
        ordered.push(&bundle.file);
    }
}
