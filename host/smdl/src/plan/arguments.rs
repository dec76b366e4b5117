//! Gives each template parameter its value (level 2, 5.2.1).

use wasmp_xml::{Diagnostic, Diagnostics, Position};

use super::Planner;
use crate::assembly::{Argument, ArgumentKind};
use crate::text::Text;
use crate::{Arguments, Document, File, is_name, rules};

/// Whether a caller's argument is for this parameter. A schedule's `root` may have any letter case.
pub fn matches(parameter: &str, argument: &str) -> bool {
    parameter == argument || is_root(parameter) && is_root(argument)
}

pub fn is_root(name: &str) -> bool {
    name.eq_ignore_ascii_case("root")
}

pub fn parameters(file: &File) -> &[Argument] {
    match &file.document {
        Document::Assembly(assembly) => &assembly.parameters,
        Document::Schedule(schedule) => &schedule.parameters,
        _ => &[],
    }
}

fn value(argument: &Argument) -> Option<String> {
    match &argument.kind {
        ArgumentKind::Int32(integer) => integer.value.as_ref().map(Text::print),
        ArgumentKind::String(string) => string.value.clone(),
    }
}

impl Planner {
    /// The arguments of a document that the caller named.
    pub(super) fn bind(&mut self, file: &File, problems: &mut Diagnostics) -> Arguments {
        let given = &self.arguments.0;
        if let Document::LinkBase(_) = file.document {
            let used = |name: &&String| file.source.text().contains(&format!("{{{name}}}"));
            self.offered.extend(given.keys().filter(used).cloned());
            return Arguments(self.ambient.0.clone().into_iter().chain(given.clone()).collect());
        }
        self.offered.extend(parameters(file).iter().map(|parameter| parameter.label.name.clone()));
        let find = |name: &str| {
            given
                .get(name)
                .or_else(|| Some(given.iter().find(|(given, _)| matches(name, given))?.1))
                .cloned()
        };
        let missing = |parameter: &Argument| {
            let name = &parameter.label.name;
            let problem = parameter.at.error(format!("the parameter `{name}` has no default"));
            problem.help(format!("give it a value with --arg {name}=VALUE"))
        };
        let bound = complete(file, find, missing, problems);
        self.ambient.0.extend(bound.0.clone());
        bound
    }
}

/// The arguments of a document that another uses at `at`. They fall back on `inherited`.
pub fn pass(
    file: &File,
    at: &Position,
    given: &[Argument],
    inherited: &Arguments,
    problems: &mut Diagnostics,
) -> Arguments {
    let parameters = parameters(file);
    check_names(given.iter().map(|argument| (&*argument.label.name, &argument.at)), problems);
    for argument in given {
        let name = &argument.label.name;
        let problem = match parameters.iter().find(|parameter| parameter.label.name == *name) {
            None => argument
                .at
                .error(format!("`{}` has no parameter `{name}`", file.path().display()))
                .suggest(name, parameters.iter().map(|parameter| &parameter.label.name)),
            Some(parameter) if parameter.kind.name() != argument.kind.name() => {
                let (wanted, found) = (parameter.kind.name(), argument.kind.name());
                argument
                    .at
                    .error(format!("the parameter `{name}` is of type {wanted}, not {found}"))
            }
            Some(_) if value(argument).is_none() => {
                problems.push(
                    argument
                        .at
                        .error(format!("the argument `{name}` has no value"))
                        .rule(rules::ARGUMENT_VALUE),
                );
                continue;
            }
            Some(_) => continue,
        };
        problems.push(problem.rule(rules::ARGUMENT));
    }
    let find = |name: &str| {
        let argument = given.iter().find(|argument| argument.label.name == name);
        argument.and_then(value).or_else(|| inherited.0.get(name).cloned())
    };
    let missing = |parameter: &Argument| {
        at.error(format!(
            "the parameter `{}` has no default, and needs an `Argument`",
            parameter.label.name
        ))
    };
    complete(file, find, missing, problems)
}

fn complete(
    file: &File,
    given: impl Fn(&str) -> Option<String>,
    missing: impl Fn(&Argument) -> Diagnostic,
    problems: &mut Diagnostics,
) -> Arguments {
    let mut bound = Arguments::default();
    check_names(
        parameters(file).iter().map(|parameter| (&*parameter.label.name, &parameter.at)),
        problems,
    );
    for parameter in parameters(file) {
        let name = &parameter.label.name;
        let here = |problem: Diagnostic| problem.at(parameter.at.clone());
        let text = match (given(name), value(parameter)) {
            (Some(text), _) => Ok(text),
            // A default may use the parameters before it.
            (None, Some(default)) => bound.substitute(&default).map_err(here),
            (None, None) => Err(missing(parameter).rule(rules::ARGUMENT_VALUE)),
        };
        let integer = matches!(parameter.kind, ArgumentKind::Int32(_));
        let text = text.and_then(|text| match integer {
            true => i32::parse(&text).map(|n| n.print()).map_err(|why| {
                parameter
                    .at
                    .error(format!("the argument `{name}` is wrong: {why}"))
                    .rule(rules::ARGUMENT)
            }),
            false => Ok(text),
        });
        // A stand-in value keeps one mistake from being reported at every placeholder.
        let text =
            problems.note(text).unwrap_or_else(|| if integer { "0".into() } else { name.clone() });
        bound.0.insert(name.clone(), text);
    }
    bound
}

/// Checks the form of each name of a collection, and that none is there twice.
pub fn check_names<'a>(
    names: impl Iterator<Item = (&'a str, &'a Position)>,
    problems: &mut Diagnostics,
) {
    let mut seen = std::collections::HashMap::new();
    for (name, at) in names {
        if let Some(first) = seen.insert(name, at) {
            problems.push_with(|| {
                let problem = at.part("Name").error(format!("the name `{name}` is used twice"));
                problem.rule(rules::UNIQUE_NAME).help(format!("the other is at {first}"))
            });
        }
        check_name(name, at, problems);
    }
}

pub fn check_name(name: &str, at: &Position, problems: &mut Diagnostics) {
    if !is_name(name) {
        problems.push_with(|| {
            let problem =
                at.part("Name").error(format!("`{name}` is not a valid name")).rule(rules::NAME);
            problem.help("start with a letter, and use only A to Z, a to z, digits and _")
        });
    }
}
