//! Follows one document through those that it uses, within the limits.

use std::collections::HashMap;
use std::sync::Arc;

use wasmp_xml::{Diagnostic, Diagnostics, Position};

use super::{Place, PlaceId, Placement, Plan, Planner, Step, Target};
use crate::{Arguments, Document, File, Kind, Library, limits, rules};

/// A file with its arguments.
pub type Use = (*const File, Arguments);

pub struct Walk<'a> {
    pub library: &'a mut Library,
    pub problems: &'a mut Diagnostics,
    pub plan: Plan,
    /// Whether this is the first pass, which only finds out how large the plan would be. It visits
    /// each use once, so a few small files that expand to billions are refused at once.
    pub measuring: bool,
    /// Set once a limit is passed or a cycle is found.
    pub stopped: bool,
    documents: HashMap<Use, Option<Document>>,
    sizes: HashMap<Use, Size>,
    size: Size,
    open: Vec<Arc<File>>,
}

#[derive(Clone, Copy, Default)]
struct Size {
    uses: usize,
    bytes: usize,
}

pub fn plan(
    planner: &mut Planner,
    file: &Arc<File>,
    placement: Placement,
    problems: &mut Diagnostics,
) -> Plan {
    let arguments = planner.bind(file, problems);
    let plan = Plan {
        places: vec![Place::Simulator],
        steps: Vec::new(),
        program: None,
        files: Vec::new(),
    };
    let (documents, sizes, size, open) = Default::default();
    let library = &mut planner.library;
    let mut walk = Walk {
        library,
        problems,
        plan,
        measuring: false,
        stopped: false,
        documents,
        sizes,
        size,
        open,
    };
    let at = Position::file(file.path());
    let parent = match placement.parent.trim_matches('/') {
        "" => PlaceId::SIMULATOR,
        path => walk.place(Place::Path(Target {
            at: at.clone(),
            part: "",
            from: PlaceId::SIMULATOR,
            path: path.into(),
            absolute: false,
        })),
    };
    if file.document.kind() == Kind::Schedule {
        walk.schedule(file, arguments, parent);
        return walk.plan;
    }
    for measuring in [true, false] {
        (walk.measuring, walk.size) = (measuring, Size::default());
        walk.enter(&at, file, &arguments, |walk, document| match document {
            Document::Assembly(assembly) => walk.top_assembly(assembly, parent, placement),
            Document::LinkBase(links) => walk.link_base(&links.components, parent, parent),
            Document::Configuration(configuration) => walk.configuration(configuration, parent),
            _ => {}
        });
    }
    walk.plan.steps.sort_by_key(Step::phase);
    walk.plan
}

impl Walk<'_> {
    pub fn place(&mut self, place: Place) -> PlaceId {
        if !self.measuring {
            self.plan.places.push(place);
        }
        PlaceId(self.plan.places.len() - 1)
    }

    pub fn step(&mut self, step: Step) {
        if !self.measuring {
            self.plan.steps.push(step);
        }
    }

    /// A path that starts from `root` if it is absolute, else from `here`. It is `None` if invalid.
    pub fn target(
        &mut self,
        at: &Position,
        part: &'static str,
        path: &str,
        root: PlaceId,
        here: PlaceId,
    ) -> Option<Target> {
        let (from, rest) = path.strip_prefix('/').map_or((here, path), |rest| (root, rest));
        let target =
            Target { at: at.clone(), part, from, path: rest.into(), absolute: rest != path };
        let valid = |segment: &&str| match segment.strip_prefix('[') {
            Some(index) => index
                .strip_suffix(']')
                .is_some_and(|n| !n.is_empty() && n.bytes().all(|c| c.is_ascii_digit())),
            None => *segment == ".." || crate::is_name(segment),
        };
        let level_1 =
            self.open.last().is_some_and(|file| file.document.kind() == Kind::Configuration);
        let (message, rule) = if path.contains("..") && !level_1 {
            ("holds `..`, which level 2 forbids", rules::NO_PARENT_PATH)
        } else if path.is_empty() || !target.segments().iter().all(valid) {
            ("is not a valid path", if level_1 { "ECSS-E-ST-40-07 5.4.3.2a" } else { rules::PATH })
        } else {
            return Some(target);
        };
        self.problems
            .push_with(|| target.position().error(format!("`{path}` {message}")).rule(rule));
        None
    }

    /// The file that `name` stands for, which must be of this kind.
    pub fn follow(
        &mut self,
        at: &Position,
        part: &str,
        name: &str,
        kind: Kind,
    ) -> Option<Arc<File>> {
        if self.problems.errors() > wasmp_xml::limits::PROBLEMS {
            return None;
        }
        // Finding the exact position is slow, so it is done only for a problem.
        let found =
            self.library.follow(at, name).or_else(|_| self.library.follow(&at.part(part), name));
        let file = found.map_err(|problems| self.problems.append(&problems)).ok()?;
        if file.document.kind() != kind {
            self.problems.push(
                at.part(part).error(format!("`{name}` is {}, not {kind}", file.document.kind())),
            );
            return None;
        }
        if !self.plan.files.iter().rev().any(|known| Arc::ptr_eq(known, &file)) {
            self.plan.files.push(file.clone());
        }
        Some(file)
    }

    pub fn instantiate(&mut self, file: &Arc<File>, arguments: &Arguments) -> Option<Document> {
        let instantiate = || {
            self.problems.append(&file.problems);
            file.bind(arguments, self.problems)
        };
        self.documents
            .entry((Arc::as_ptr(file), arguments.clone()))
            .or_insert_with(instantiate)
            .clone()
    }

    /// Visits a document that is used at `at`.
    pub fn enter(
        &mut self,
        at: &Position,
        file: &Arc<File>,
        arguments: &Arguments,
        visit: impl FnOnce(&mut Self, &Document),
    ) {
        if let Some(first) = self.open.iter().position(|open| Arc::ptr_eq(open, file)) {
            let files = self.open[first..].iter().chain([file]);
            let names: Vec<_> = files
                .map(|file| file.path().file_name().unwrap_or_default().to_string_lossy())
                .collect();
            let problem =
                at.error(format!("these files use each other in a cycle: {}", names.join(" -> ")));
            return self.stop(problem.rule("ECSS-E-ST-40-07 5.4.1.2.1d"));
        }
        let (key, before) = ((Arc::as_ptr(file), arguments.clone()), self.size);
        if self.measuring
            && let Some(&size) = self.sizes.get(&key)
        {
            self.grow(at, size.uses, size.bytes);
        } else if self.grow(at, 1, file.source.text().len())
            && self.nests(at, self.open.len(), "documents")
            && let Some(document) = self.instantiate(file, arguments)
        {
            self.open.push(file.clone());
            visit(self, &document);
            self.open.pop();
            let Size { uses, bytes } = self.size;
            self.sizes.insert(key, Size { uses: uses - before.uses, bytes: bytes - before.bytes });
        }
    }

    /// Counts uses of documents or tasks, and says whether the walk may go on.
    pub fn grow(&mut self, at: &Position, uses: usize, bytes: usize) -> bool {
        if !self.stopped {
            self.size = Size { uses: self.size.uses + uses, bytes: self.size.bytes + bytes };
        }
        if self.size.uses > limits::USES {
            self.stop(at.error(format!(
                "this expands to over the limit of {} uses of documents or tasks",
                limits::USES
            )));
        } else if self.size.bytes > limits::EXPANDED_BYTES {
            self.stop(at.error(format!(
                "this expands to over the limit of {} MiB",
                limits::EXPANDED_BYTES >> 20
            )));
        }
        !self.stopped
    }

    /// Whether one more level may be added to `depth`.
    pub fn nests(&mut self, at: &Position, depth: usize, what: &str) -> bool {
        if depth >= limits::NESTING {
            self.stop(
                at.error(format!("over the limit of {} levels of nested {what}", limits::NESTING)),
            );
        }
        !self.stopped
    }

    pub fn stop(&mut self, problem: Diagnostic) {
        if !std::mem::replace(&mut self.stopped, true) {
            self.problems.push(problem);
        }
    }
}
