//! Design parameters: the values of `${NAME}` (4.4).

use std::collections::{BTreeMap, BTreeSet};

use wasmp_xml::{Diagnostic, Diagnostics, Element, Position};

use crate::{expression, limits};

/// Stands in for a text that could not be completed, so that its user reports nothing more.
pub(crate) const BROKEN: &str = "\0";

pub(super) struct Parameters {
    all: BTreeMap<String, Parameter>,
    /// Those that were given to the loader, and that nothing has declared or used yet.
    unused: BTreeSet<String>,
    open: Vec<String>,
}

struct Parameter {
    at: Position,
    package: String,
    text: String,
    value: Option<Result<String, Diagnostic>>,
}

impl Parameters {
    pub(super) fn new(
        roots: &[Element],
        given: Vec<(String, String)>,
        problems: &mut Diagnostics,
    ) -> Self {
        let mut this = Self { all: BTreeMap::new(), unused: BTreeSet::new(), open: Vec::new() };
        let overridden: BTreeSet<&str> = given.iter().map(|(name, _)| name.as_str()).collect();
        roots.iter().for_each(|root| this.collect(root, "", &overridden, problems));
        for (name, text) in given {
            let package = name.rsplit_once('/').map_or("", |(package, _)| package).into();
            let parameter = Parameter { at: Position::default(), package, text, value: None };
            if this.all.insert(name.clone(), parameter).is_none() {
                this.unused.insert(name);
            }
        }
        this
    }

    fn collect(
        &mut self,
        element: &Element,
        package: &str,
        overridden: &BTreeSet<&str>,
        problems: &mut Diagnostics,
    ) {
        let package = package_of(element).unwrap_or(package);
        element
            .children
            .iter()
            .for_each(|child| self.collect(child, package, overridden, problems));
        let ("Define", Some(name), Some(text)) =
            (&*element.name.local, element.attribute("name"), element.attribute("value"))
        else {
            return;
        };
        let name = if package.is_empty() { name.into() } else { format!("{package}/{name}") };
        let (at, package) = (element.at.part("value"), package.into());
        match self.all.get(&name) {
            Some(first) if first.text != text && !overridden.contains(name.as_str()) => {
                let problem = at.error(format!("`${{{name}}}` is given a second, different value"));
                problems.push(problem.help(format!("the first is at {}", first.at)));
            }
            Some(_) => {}
            None => drop(
                self.all.insert(name, Parameter { at, package, text: text.into(), value: None }),
            ),
        }
    }

    pub(super) fn suggest_cfs(&self) -> bool {
        self.all.keys().any(|name| name.starts_with("CFE_MISSION/"))
    }

    pub(super) fn report_unused(&self, problems: &mut Diagnostics) {
        for name in &self.unused {
            let problem = Position::default().warning(format!("no sheet uses `${{{name}}}`"));
            let others = self.all.keys().filter(|other| !self.unused.contains(*other));
            problems.push(suggest(problem, name, others));
        }
    }

    /// Replaces every `${NAME}` below `root`.
    pub(super) fn substitute(&mut self, root: &mut Element, problems: &mut Diagnostics) {
        self.substitute_in(root, "", problems);
    }

    fn substitute_in(&mut self, element: &mut Element, package: &str, problems: &mut Diagnostics) {
        if &*element.name.local == "Define" {
            return;
        }
        let package = package_of(element).unwrap_or(package).to_owned();
        let Element { at, name, attributes, children, text, .. } = element;
        let mut complete = |text: &str, part: &str| {
            let result =
                text.contains("${").then(|| self.complete(text, &package, &at.part(part)))?;
            let result = match part {
                // Prose may well quote a parameter that has no value here.
                "shortDescription" | "LongDescription" => return result.ok(),
                // A cFS application names the topics of all its packets, and a mission may use fewer.
                "initialValue" if self.suggest_cfs() => result.map_err(Diagnostic::lenient),
                _ => result,
            };
            Some(problems.note(result).unwrap_or_else(|| BROKEN.into()))
        };
        for attribute in attributes {
            if let Some(value) = complete(&attribute.value, &attribute.name.local) {
                attribute.value = value.into();
            }
        }
        if let Some(value) = complete(text, &name.local) {
            *text = value;
        }
        children.iter_mut().for_each(|child| self.substitute_in(child, &package, problems));
    }

    fn complete(&mut self, text: &str, package: &str, at: &Position) -> Result<String, Diagnostic> {
        let (mut done, mut rest) = (String::new(), text);
        while let Some((before, after)) = rest.split_once("${") {
            let name;
            (name, rest) = after.split_once('}').ok_or_else(|| at.error("`${` has no `}`"))?;
            done.extend([before, &self.value(name.trim(), package, at)?]);
            if done.len() > text.len() + limits::SUBSTITUTION_BYTES {
                let limit = limits::SUBSTITUTION_BYTES;
                return Err(
                    at.error(format!("design parameters add over {limit} bytes, the limit"))
                );
            }
        }
        Ok(done + rest)
    }

    fn value(&mut self, name: &str, package: &str, at: &Position) -> Result<String, Diagnostic> {
        let mut names = [format!("{package}/{name}"), name.into()];
        // What was given to the loader has no file, and comes first.
        names.sort_by_key(|key| self.all.get(key).is_none_or(|it| it.at.path().is_some()));
        let Some(key) = names.into_iter().find(|key| self.all.contains_key(key)) else {
            let problem = at.error(format!("`${{{name}}}` has no value")).rule("SEDS 4.4");
            let problem =
                problem.help(format!("add its design-parameter file, or -D {name}=VALUE"));
            return Err(suggest(problem, name, self.all.keys()));
        };
        self.unused.remove(&key);
        let parameter = &self.all[&key];
        if let Some(value) = &parameter.value {
            return value.clone();
        } else if self.open.contains(&key) {
            return Err(at.error(format!("`${{{name}}}` is defined by itself")));
        } else if self.open.len() >= limits::NESTING {
            return Err(
                at.error(format!("over the limit of {} nested parameters", limits::NESTING))
            );
        }
        let (text, package) = (parameter.text.clone(), parameter.package.clone());
        let at = if parameter.at.path().is_some() { parameter.at.clone() } else { at.clone() };
        self.open.push(key.clone());
        let value = self.complete(&text, &package, &at).map(worked_out);
        self.open.pop();
        self.all.entry(key).and_modify(|parameter| parameter.value = Some(value.clone()));
        value
    }
}

/// A sum is worked out before it is used, so that `2 * ${SUM}` means what it seems to.
/// A date only looks like one.
fn worked_out(text: String) -> String {
    let is_date = text.split('-').map(str::len).eq([4, 2, 2]);
    let is_sum =
        !is_date && text.trim().trim_start_matches('-').contains(['+', '-', '*', '/', '%', '^']);
    expression::evaluate(&text).ok().filter(|_| is_sum).map_or(text, |value| value.to_string())
}

fn package_of(element: &Element) -> Option<&str> {
    element.attribute("name").filter(|_| matches!(&*element.name.local, "Package" | "Namespace"))
}

fn suggest<'a>(
    problem: Diagnostic,
    name: &str,
    names: impl Iterator<Item = &'a String> + Clone,
) -> Diagnostic {
    let qualified = names.clone().find(|other| other.ends_with(&format!("/{name}")));
    match qualified
        .map(String::as_str)
        .or_else(|| wasmp_xml::closest(name, names.map(String::as_str)))
    {
        Some(near) => problem.help(format!("did you mean `{near}`?")),
        None => problem,
    }
}
