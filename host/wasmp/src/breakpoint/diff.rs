//! Comparing two breakpoints.

use std::collections::{BTreeSet, HashMap};
use std::fmt;

use wasmp_kernel::{packed, printable};
use wasmp_sandbox::sha256;

use crate::Value;
use crate::breakpoint::{Breakpoint, StoredModel};
use crate::smp::Simple;

/// One thing that is not the same in two breakpoints. Its text is safe to print.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The path of a field or a model, or some state of a service.
    pub what: String,
    /// As the first has it, if it does.
    pub first: Option<String>,
    /// As the second has it, if it does.
    pub second: Option<String>,
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [first, second] =
            [&self.first, &self.second].map(|side| side.as_deref().unwrap_or("(absent)"));
        write!(f, "{}: {first} -> {second}", self.what)
    }
}

/// Something in a breakpoint: its name, its exact value, and that value in words.
type Fact = (String, Vec<u8>, String);

/// What differs, with models first, in the order of the tree. Floats are compared bit for bit.
pub fn diff(first: &Breakpoint, second: &Breakpoint) -> Vec<Difference> {
    let (first, second) = (facts(first), facts(second));
    let [a, b] = [&first, &second]
        .map(|facts| facts.iter().map(|fact| (&fact.0, fact)).collect::<HashMap<_, _>>());
    let mut seen = BTreeSet::new();
    let names = first.iter().chain(&second).map(|fact| &fact.0);
    let differing = names.filter(|name| a.get(name) != b.get(name) && seen.insert(*name));
    let shown = |fact: Option<&&Fact>| fact.map(|fact| fact.2.clone());
    differing
        .map(|name| Difference {
            what: name.clone(),
            first: shown(a.get(name)),
            second: shown(b.get(name)),
        })
        .collect()
}

fn facts(breakpoint: &Breakpoint) -> Vec<Fact> {
    let mut facts = Vec::new();
    for StoredModel { path, factory, fields, storage, .. } in breakpoint.models() {
        facts.push((path.clone(), Vec::new(), printable(factory).into()));
        fields
            .iter()
            .for_each(|(name, value)| flatten(format!("{path}.{name}"), value, &mut facts));
        let blob = |what, bytes: &[u8]| {
            (what, Vec::new(), format!("{} bytes, {:.16}", bytes.len(), sha256(bytes)))
        };
        for storage in storage.iter() {
            facts.push(blob(format!("{path} (its own state)"), &storage.data));
            facts.extend(
                storage.files.iter().map(|(name, file)| {
                    blob(format!("{path} (its file {})", printable(name)), file)
                }),
            );
        }
    }
    facts.extend(breakpoint.services().into_iter().map(|(what, state)| (what, Vec::new(), state)));
    facts
}

fn flatten(path: String, value: &Value, facts: &mut Vec<Fact>) {
    match value {
        Value::Array(items) => items
            .iter()
            .enumerate()
            .for_each(|(i, item)| flatten(format!("{path}[{i}]"), item, facts)),
        Value::Structure(parts) => {
            parts.iter().for_each(|(name, part)| flatten(format!("{path}.{name}"), part, facts))
        }
        Value::Simple(_) | Value::Literal(..) => {
            let mut bits = Vec::new();
            packed::write(
                if let Value::Simple(simple) = value { simple } else { &Simple::None },
                &mut bits,
            );
            facts.push((path, bits, value.to_string()));
        }
    }
}
