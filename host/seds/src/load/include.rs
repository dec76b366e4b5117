//! Reads each file once, and carries out XInclude on local files (3.2).

use std::collections::HashMap;
use std::fs;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use percent_encoding::percent_decode_str;
use wasmp_xml::{Diagnostic, Diagnostics, Element, Source};

use super::is_sheet;
use crate::limits;

const XINCLUDE: [&str; 2] = ["http://www.w3.org/2001/XInclude", "http://www.w3.org/2003/XInclude"];

#[derive(Default)]
pub(super) struct Files {
    held: HashMap<PathBuf, Result<Rc<Element>, Diagnostic>>,
    read: HashMap<PathBuf, Result<Rc<Element>, Diagnostic>>,
    /// The includes that are being carried out, each by its file and offset.
    open: Vec<(Option<PathBuf>, Option<u32>)>,
    copied: usize,
    pub(super) warnings: Diagnostics,
}

impl Files {
    pub(super) fn hold(&mut self, name: &Path, xml: String) {
        // A string is UTF-8 whatever its declaration says, and the mark settles that.
        let marked = format!("\u{feff}{}", xml.trim_start_matches('\u{feff}'));
        let root = Source::decode(name, marked.into()).and_then(|it| Element::parse(&it));
        self.held.insert(plain(name), root.map(Rc::new));
    }

    pub(super) fn root(&mut self, path: &Path) -> Result<Rc<Element>, Diagnostic> {
        if let Some(root) = self.held.get(&plain(path)) {
            return root.clone();
        }
        let key = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let read = || {
            let source = Source::read(path)?;
            let root = Element::parse(&source)?;
            if is_sheet(&root) && !source.text().starts_with("<?xml") {
                let problem = source.at(0).warning("the file has no XML declaration");
                let line = r#"start it with <?xml version="1.0" encoding="UTF-8"?>"#;
                self.warnings.push(problem.rule("SEDS 4.2").help(line));
            }
            Ok(Rc::new(root))
        };
        self.read.entry(key).or_insert_with(read).clone()
    }

    /// Replaces each include below `element` with what it points to.
    pub(super) fn expand(&mut self, element: &mut Element, problems: &mut Diagnostics) {
        self.expand_at(element, 0, problems);
    }

    fn expand_at(&mut self, element: &mut Element, depth: usize, problems: &mut Diagnostics) {
        for child in std::mem::take(&mut element.children) {
            self.place(child, &mut element.children, depth + 1, problems);
        }
    }

    fn place(
        &mut self,
        mut element: Element,
        into: &mut Vec<Element>,
        depth: usize,
        problems: &mut Diagnostics,
    ) {
        if depth > wasmp_xml::limits::DEPTH {
            let limit = wasmp_xml::limits::DEPTH;
            return problems
                .push(element.at.error(format!("over the limit of {limit} levels of nesting")));
        }
        if !is_xinclude(&element, "include") {
            self.expand_at(&mut element, depth, problems);
            return into.push(element);
        }
        let Some(included) = problems.note(self.follow(&element)) else { return };
        self.open.push((element.at.path().map(Into::into), element.at.offset()));
        included.into_iter().for_each(|part| self.place(part, into, depth, problems));
        self.open.pop();
    }

    fn follow(&mut self, include: &Element) -> Result<Vec<Element>, Diagnostic> {
        let at = &include.at;
        let over = |limit: usize, what: &str| at.error(format!("over the limit of {limit} {what}"));
        if self.open.contains(&(at.path().map(Into::into), at.offset())) {
            return Err(at.error("this include leads back to itself"));
        } else if self.open.len() >= limits::NESTING {
            return Err(over(limits::NESTING, "nested includes"));
        } else if self.copied > limits::INCLUDED_ELEMENTS {
            return Err(over(limits::INCLUDED_ELEMENTS, "included elements"));
        } else if include.attribute("parse").is_some_and(|parse| parse != "xml") {
            return Err(at.part("parse").error("only XML can be included"));
        }
        let href = include.attribute("href").unwrap_or_default();
        let path = locate(include, href)?;
        let fallback = include.children.iter().find(|child| is_xinclude(child, "fallback"));
        if !self.held.contains_key(&plain(&path)) && !path.is_file() {
            let missing = || at.part("href").error(format!("cannot find the file `{href}`"));
            return fallback.map(|fallback| fallback.children.clone()).ok_or_else(missing);
        }
        let root = self.root(&path)?;
        let target = match include.attribute("xpointer") {
            Some(pointer) => point(&root, pointer).map_err(|why| at.part("xpointer").error(why))?,
            None => &root,
        };
        self.copied += count(target);
        // A whole file stands for the packages in it.
        Ok(if is_sheet(target) { target.children.clone() } else { vec![target.clone()] })
    }
}

pub(super) fn is_xinclude(element: &Element, name: &str) -> bool {
    *element.name.local == *name && XINCLUDE.contains(&&*element.name.namespace)
}

fn count(element: &Element) -> usize {
    1 + element.children.iter().map(count).sum::<usize>()
}

pub(super) fn locate(include: &Element, href: &str) -> Result<PathBuf, Diagnostic> {
    let from = include.at.path().unwrap_or(Path::new(""));
    let decoded = percent_decode_str(href).decode_utf8_lossy().replace('\\', "/");
    let local = match decoded.strip_prefix("file://") {
        Some(rest) => rest.strip_prefix("localhost").or(rest.starts_with('/').then_some(rest)),
        None => Some(decoded.strip_prefix("file:").unwrap_or(&decoded)),
    };
    match local.filter(|path| !path.starts_with("//") && !path.contains("://")) {
        Some("") => Ok(from.into()),
        Some(path) => Ok(from.with_file_name("").join(path)),
        None => Err((include.at.part("href"))
            .error(format!("`{href}` is a network address, and nothing is loaded from one"))
            .help("copy the file, and name it by its path")),
    }
}

/// Follows an `element(/1/2)` pointer.
fn point<'a>(root: &'a Element, pointer: &str) -> Result<&'a Element, String> {
    let steps = pointer.trim().strip_prefix("element(/").and_then(|rest| rest.strip_suffix(')'));
    let steps = steps.ok_or(format!("`{pointer}` is not a pointer such as `element(/1/1)`"))?;
    let (mut found, mut choices) = (root, std::slice::from_ref(root));
    for step in steps.split('/') {
        let index = step.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        found = index
            .and_then(|it| choices.get(it))
            .ok_or(format!("`{pointer}` points to no element"))?;
        choices = &found.children;
    }
    Ok(found)
}

/// The path with no `.` or `..` where that can be helped.
fn plain(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => drop(plain.pop()),
            _ => plain.push(part),
        }
    }
    plain
}
