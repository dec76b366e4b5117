//! What all documents share: names, metadata and links (`Elements.xsd`).

use wasmp_xml::Position;

use crate::binding::{Content, Cursor, Out, elements, kinds, setters};
use crate::value::Value;

/// The name, identifier and description of an element that can be linked to.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Named {
    /// What links call it. It is unique in its document.
    pub id: String,
    /// What people and code call it.
    pub name: String,
    /// Free text.
    pub description: Option<String>,
    /// Attributes, comments and documentation.
    pub metadata: Vec<Metadata>,
}

impl Named {
    /// With no description and no metadata.
    pub fn new(id: impl Into<String>, name: impl Into<String>) -> Self {
        Self { id: id.into(), name: name.into(), ..Self::default() }
    }
}

setters!(Named { description: Option<String>, metadata: Vec<Metadata> });

/// An element that has an `Id`.
#[derive(Clone, Debug)]
pub(crate) struct Identity {
    /// Where it is.
    pub at: Position,
    /// Its `Id`.
    pub id: String,
    /// Its `Name`.
    pub name: String,
}

impl Content for Named {
    fn read(cursor: &mut Cursor) -> Option<Self> {
        let (id, name): (String, String) = (cursor.attribute("Id")?, cursor.attribute("Name")?);
        let identity = Identity { at: cursor.at().clone(), id: id.clone(), name: name.clone() };
        cursor.reading.identities.push(identity);
        Some(Self {
            id,
            name,
            description: cursor.prose("Description")?,
            metadata: cursor.child("Metadata")?,
        })
    }

    fn write(&self, out: &mut Out) {
        out.attribute("Id", &self.id);
        out.attribute("Name", &self.name);
        out.prose("Description", &self.description);
        out.child("Metadata", &self.metadata);
    }
}

/// A link to a document or to an element of one.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Xlink {
    /// Where it was read.
    pub at: Position,
    /// `Document#Id`, in which either part may be missing.
    pub href: String,
    /// The name of the target.
    pub title: Option<String>,
}

setters!(Xlink { href: String, title: Option<String> });

impl Xlink {
    /// A link with no title.
    pub fn new(href: impl Into<String>) -> Self {
        Self::default().with_href(href)
    }

    /// The document, which is empty for this one, and the `Id` if there is one.
    pub fn parts(&self) -> (&str, Option<&str>) {
        let (document, id) =
            self.href.rsplit_once('#').map_or((&*self.href, None), |(d, id)| (d, Some(id)));
        // Eclipse tools put the target's type first, as in `Catalogue:Model power.smpcat#Battery`.
        let is_type = |word: &str| {
            let letters =
                |part: &str| part.len() > 1 && part.chars().all(|c| c.is_ascii_alphanumeric());
            word.split_once(':')
                .is_some_and(|(prefix, name)| prefix != "file" && letters(prefix) && letters(name))
        };
        match document.split_once(' ') {
            Some((first, document)) if is_type(first) => (document, id),
            _ => (document, id),
        }
    }
}

impl Content for Xlink {
    fn read(cursor: &mut Cursor) -> Option<Self> {
        let (href, title) = (cursor.attribute("xlink:href")?, cursor.optional("xlink:title")?);
        let link = Self { at: cursor.at().clone(), href, title };
        cursor.reading.links.push(link.clone());
        Some(link)
    }

    fn write(&self, out: &mut Out) {
        out.optional("xlink:title", &self.title);
        out.attribute("xlink:href", &self.href);
    }
}

elements! {
    /// What the root of every document says about it.
    Header {
        /// Its name.
        named: Named = flat(),
        /// Its title.
        title: Option<String> = remark("Title"),
        /// When it was made, as written.
        date: Option<String> = remark("Date"),
        /// Who made it.
        creator: Option<String> = remark("Creator"),
        /// Its version.
        version: Option<String> = remark("Version"),
    }

    /// Something that is said about an element.
    Metadata {
        /// Its name, and a comment's text.
        named: Named = flat(),
        /// What is said.
        kind: MetadataKind = flat(),
    }

    /// A remark, which is its description.
    Comment {}

    /// Links to documentation.
    Documentation {
        /// The links.
        resources: Vec<Resource> = child("Resource"),
    }

    /// A link to something outside SMP. It is never followed.
    Resource {
        /// The address.
        href: Option<String> = remark("xlink:href"),
        /// Its title.
        title: Option<String> = remark("xlink:title"),
        /// XLink's `role`.
        role: Option<String> = remark("xlink:role"),
        /// XLink's `arcrole`.
        arcrole: Option<String> = remark("xlink:arcrole"),
        /// XLink's `show`.
        show: Option<String> = remark("xlink:show"),
        /// XLink's `actuate`.
        actuate: Option<String> = remark("xlink:actuate"),
        /// The link's text.
        text: String = verbatim(),
    }

    /// A typed annotation, such as `View` or `Forcible`.
    Attribute {
        /// Its attribute type.
        ty: Xlink = child("Type"),
        /// Its value, which a valid document gives.
        value: Option<Value> = child("Value"),
    }
}

kinds! {
    /// The kinds of metadata.
    MetadataKind {
        /// A remark.
        Comment(Comment) = "Elements:Comment",
        /// Links to documentation.
        Documentation(Documentation) = "Elements:Documentation",
        /// A typed annotation.
        Attribute(Attribute) = "Types:Attribute",
    }
}

/// Whether `name` starts with a letter and holds only letters, digits and underscores.
pub fn is_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}
