//! Checks which attributes and children each element has, against `grammar.txt`.
//!
//! What is not allowed is taken out and letter case is put right, so that the reader only has to
//! look for what it expects.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use wasmp_xml::{Diagnostic, Diagnostics, Element, Name, closest};

use super::NAMESPACE;

#[derive(Clone, Default)]
struct Rule {
    section: &'static str,
    attributes: Vec<Part>,
    children: Vec<Part>,
    flags: Vec<&'static str>,
}

#[derive(Clone, Copy)]
struct Part {
    name: &'static str,
    rule: &'static str,
    required: bool,
    repeats: bool,
}

type Lines = BTreeMap<&'static str, (&'static str, Vec<&'static str>)>;

static RULES: LazyLock<BTreeMap<&str, Rule>> = LazyLock::new(|| {
    let (mut lines, mut name) = (Lines::new(), "");
    for mut line in include_str!("grammar.txt").lines().filter(|line| !line.starts_with('#')) {
        if let Some((head, rest)) = line.split_once("] ") {
            let section;
            (name, section) = head.split_once(" [").unwrap_or_default();
            lines.insert(name, (section, Vec::new()));
            line = rest;
        }
        lines.entry(name).and_modify(|(_, words)| words.extend(line.split_whitespace()));
    }
    let rule = |(&name, &(section, _))| {
        let mut rule = Rule { section, ..Rule::default() };
        add_parts(&mut rule, name, &lines);
        (name, rule)
    };
    lines.iter().map(rule).collect()
});

fn add_parts(rule: &mut Rule, name: &str, lines: &Lines) {
    for &word in &lines[name].1 {
        let (head, other) = word.split_once('=').unzip();
        let name = head.unwrap_or(word).trim_matches(['@', '!', '*']);
        let (required, repeats) = (word.contains('!'), word.contains('*'));
        let part = Part { name, rule: other.unwrap_or(name), required, repeats };
        match word.as_bytes()[0] {
            b'+' => add_parts(rule, &word[1..], lines),
            b'@' => rule.attributes.push(part),
            b'a'..=b'z' => rule.flags.push(word),
            _ => rule.children.push(part),
        }
    }
}

/// Whether an attribute is one from the dictionary of terms.
pub(crate) fn is_semantic(name: &str) -> bool {
    RULES["semantics"].attributes.iter().any(|part| part.name == name)
}

pub(super) fn check(root: &mut Element, problems: &mut Diagnostics) {
    let name = super::ROOTS.into_iter().find(|name| name.eq_ignore_ascii_case(&root.name.local));
    let name = name.unwrap_or(super::ROOTS[0]);
    root.name.local = name.into();
    if !["", NAMESPACE].contains(&&*root.name.namespace) {
        let problem = root
            .at
            .warning(format!("`{}` is not the namespace of data sheets", root.name.namespace));
        problems.push(problem.help(format!("write xmlns=\"{NAMESPACE}\"")));
    }
    check_element(root, &RULES[name], problems);
}

fn check_element(element: &mut Element, rule: &Rule, problems: &mut Diagnostics) {
    if rule.flags.contains(&"any") {
        return;
    }
    let (at, owner) = (element.at.clone(), element.name.clone());
    let tag = &*owner.local;
    let mut report = |problem: Diagnostic| problems.push(problem.rule(rule.section));
    if !rule.flags.contains(&"text") && !element.text.trim().is_empty() {
        let text: String = element.text.trim().chars().take(40).collect();
        report(at.warning(format!("`{tag}` holds the stray text `{text}`")));
    }

    // Attributes and elements in other namespaces extend the schema (3.2).
    let mut attributes = std::mem::take(&mut element.attributes).into_vec();
    attributes.retain_mut(|attribute| {
        let written = attribute.name.local.clone();
        let warning = |message| at.part(&written).warning(message);
        attribute.name.namespace.is_empty()
            && recognise(&mut attribute.name, &rule.attributes, warning, &mut report, || {
                warning(format!("`{tag}` has no attribute `{written}`, so it is ignored"))
            })
            .is_some()
    });
    element.attributes = attributes.into();

    let mut kept: Vec<(Element, Part)> = Vec::new();
    for mut child in std::mem::take(&mut element.children) {
        if !["", NAMESPACE, &owner.namespace].contains(&&*child.name.namespace) {
            continue;
        }
        let (at, written) = (&child.at, child.name.local.clone());
        let stray = || match rule.flags.contains(&"strict") {
            true => at.error(format!("`{tag}` cannot hold `{written}`")),
            false => at.warning(format!("`{tag}` cannot hold `{written}`, so it is ignored")),
        };
        match recognise(&mut child.name, &rule.children, |it| at.warning(it), &mut report, stray) {
            Some(part) if !part.repeats && kept.iter().any(|it| it.1.name == part.name) => {
                let problem = at.error(format!("`{tag}` can hold only one `{written}`"));
                report(if part.name == "LongDescription" { problem.lenient() } else { problem });
            }
            Some(part) => kept.push((child, part)),
            None => {}
        }
    }

    for Part { name, .. } in rule.attributes.iter().filter(|part| part.required) {
        if element.attribute(name).is_none() {
            report(at.error(format!("`{tag}` needs the attribute `{name}`")));
        }
    }
    for Part { name, .. } in rule.children.iter().filter(|part| part.required) {
        if !kept.iter().any(|(_, part)| part.name == *name) {
            report(at.error(format!("`{tag}` needs the element `{name}`")));
        }
    }
    for (mut child, part) in kept {
        check_element(&mut child, &RULES[part.rule], problems);
        element.children.push(child);
    }
}

/// The part that `name` is. As in EdsLib, letter case does not count.
fn recognise(
    name: &mut Name,
    parts: &[Part],
    warning: impl Fn(String) -> Diagnostic,
    report: &mut impl FnMut(Diagnostic),
    unknown: impl FnOnce() -> Diagnostic,
) -> Option<Part> {
    let part = parts.iter().find(|part| part.name.eq_ignore_ascii_case(&name.local));
    match part {
        Some(part) if *part.name != *name.local => {
            report(warning(format!("`{}` should be spelt `{}`", name.local, part.name)));
            name.local = part.name.into();
        }
        Some(_) => {}
        None => report(match closest(&name.local, parts.iter().map(|part| part.name)) {
            Some(near) => unknown().help(format!("did you mean `{near}`?")),
            None => unknown(),
        }),
    }
    part.copied()
}

#[test]
fn every_child_in_the_grammar_has_a_rule() {
    for part in RULES.values().flat_map(|rule| &rule.children) {
        assert!(RULES.contains_key(part.rule), "{}", part.rule);
    }
}
