//! One file that has been read.

use std::path::Path;
use std::sync::Arc;

use wasmp_xml::{Diagnostics, Element, Source};

use crate::binding::{Reading, Template};
use crate::{Arguments, Document, Edition, Identity, Kind, Xlink};

/// A document, with what was learnt while reading it.
#[derive(Debug)]
pub struct File {
    /// Its text and path.
    pub source: Arc<Source>,
    /// The edition whose namespaces it uses.
    pub edition: Edition,
    /// Its content, with placeholders as they were written.
    pub document: Document,
    /// Where it departs from its schema. If there are errors, the document lacks those parts.
    pub problems: Diagnostics,
    /// All its links, in order.
    pub links: Vec<Xlink>,
    /// All its elements that have an `Id`, in order.
    pub(crate) identities: Vec<Identity>,
    /// The XML, if it may hold placeholders.
    template: Option<Element>,
}

impl File {
    /// Reads a file, whose root element says what kind it is. Any error refuses it.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Diagnostics> {
        Self::parse(Source::read(path.as_ref())?)?.without_errors()
    }

    /// Reads as much of a document as makes sense, leaving the rest in
    /// [`problems`](Self::problems).
    pub fn parse(source: Arc<Source>) -> Result<Self, Diagnostics> {
        let root = Element::parse(&source)?;
        let (kind, edition) = Kind::detect(&root)?;
        let template = if kind.is_level_2() { Template::Open } else { Template::None };
        let (document, Reading { mut problems, links, identities, .. }) =
            read(kind, &root, template);
        if let Some(child) = root.children.iter().find(|child| !child.name.namespace.is_empty()) {
            problems.push(
                child
                    .at
                    .warning("the schema puts only the root element in a namespace")
                    .rule(kind.rule()),
            );
        }
        let Some(document) = document else { return Err(problems) };
        let template = (kind.is_level_2() && has_braces(&root)).then_some(root);
        Ok(Self { source, edition, document, problems, links, identities, template })
    }

    /// This file, unless it has errors.
    pub fn without_errors(self) -> Result<Self, Diagnostics> {
        if self.problems.errors() == 0 { Ok(self) } else { Err(self.problems) }
    }

    /// Its path, as it was given or found.
    pub fn path(&self) -> &Path {
        self.source.path()
    }

    /// The document with its placeholders replaced and its escapes undone. Each placeholder needs
    /// an argument, even if its parameter has a default.
    pub fn instantiate(&self, arguments: &Arguments) -> Result<Document, Diagnostics> {
        let mut problems = Diagnostics::default();
        let document = self.bind(arguments, &mut problems);
        document.filter(|_| problems.errors() == 0).ok_or(problems)
    }

    /// As much of that as makes sense.
    pub(crate) fn bind(
        &self,
        arguments: &Arguments,
        problems: &mut Diagnostics,
    ) -> Option<Document> {
        let Some(root) = &self.template else { return Some(self.document.clone()) };
        let (document, reading) = read(self.document.kind(), root, Template::Bound(arguments));
        problems.append(&reading.problems);
        document
    }
}

fn read<'a>(kind: Kind, root: &Element, template: Template<'a>) -> (Option<Document>, Reading<'a>) {
    let (problems, links, identities) = Default::default();
    let mut reading = Reading { template, rule: kind.rule(), problems, links, identities };
    (reading.read(root, |cursor| kind.read(cursor)), reading)
}

fn has_braces(element: &Element) -> bool {
    let texts = element.attributes.iter().map(|attribute| &*attribute.value);
    texts.chain([&*element.text]).any(|text| text.contains(['{', '}']))
        || element.children.iter().any(has_braces)
}
