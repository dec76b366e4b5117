//! The six kinds of document, their editions, and their namespaces.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use wasmp_xml::{Diagnostic, Element, Node, XLINK, XSI};

use crate::Header;
use crate::assembly::Assembly;
use crate::binding::{Content, Cursor, Out};
use crate::catalogue::{Catalogue, Package};
use crate::configuration::Configuration;
use crate::link_base::LinkBase;
use crate::schedule::Schedule;

/// The edition of level 1 whose namespaces a document uses. Level 2 has only one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edition {
    /// ESA's SMP2 of 2005 and its draft of 2008. It is written as the 2020 edition.
    Esa,
    /// The 2020 edition, whose namespaces say 2019.
    Ecss2020,
    /// The 2025 edition.
    #[default]
    Ecss2025,
}

const NAMESPACES: [(&str, Edition); 4] = [
    ("http://www.ecss.nl/smp/2025/", Edition::Ecss2025),
    ("http://www.ecss.nl/smp/2019/", Edition::Ecss2020),
    ("http://www.esa.int/2008/02/", Edition::Esa),
    ("http://www.esa.int/2005/10/", Edition::Esa),
];

impl Edition {
    pub(crate) fn of(namespace: &str) -> Option<Self> {
        NAMESPACES
            .iter()
            .find(|(start, _)| namespace.starts_with(start))
            .map(|&(_, edition)| edition)
    }
}

pub(crate) fn is_smp_namespace(namespace: &str) -> bool {
    Edition::of(namespace).is_some()
}

macro_rules! documents {
    ($($kind:ident $noun:literal $extension:literal $rule:literal [$($uses:ident)*],)*) => {
        /// The kinds of document, in the order in which a set of them is applied.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Kind {
            $(#[doc = concat!("A `.", $extension, "` file.")] $kind,)*
        }

        /// A document of any kind. Clones share the content.
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub enum Document {
            $(#[doc = concat!("A `.", $extension, "` file.")] $kind(Arc<$kind>),)*
        }

        impl Kind {
            const ALL: &[Self] = &[$(Self::$kind),*];

            /// The name of the root element.
            pub fn root(self) -> &'static str {
                match self { $(Self::$kind => stringify!($kind),)* }
            }

            /// The suffix that the standard gives its files.
            pub fn extension(self) -> &'static str {
                match self { $(Self::$kind => $extension,)* }
            }

            /// The rule that asks for its suffix and its schema.
            #[doc(hidden)]
            pub fn rule(self) -> &'static str {
                match self { $(Self::$kind => $rule,)* }
            }

            fn schemas(self) -> &'static [&'static str] {
                match self { $(Self::$kind => &[$(stringify!($uses),)* stringify!($kind)],)* }
            }

            pub(crate) fn read(self, cursor: &mut Cursor) -> Option<Document> {
                match self { $(Self::$kind => cursor.flat().map(Arc::new).map(Document::$kind),)* }
            }
        }

        /// Prints with its article, as in "an assembly".
        impl fmt::Display for Kind {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(match self { $(Self::$kind => $noun,)* })
            }
        }

        impl Document {
            /// Its kind.
            pub fn kind(&self) -> Kind {
                match self { $(Self::$kind(_) => Kind::$kind,)* }
            }

            /// Its name and origin.
            pub fn header(&self) -> &Header {
                match self { $(Self::$kind(document) => &document.header,)* }
            }

            fn write(&self, out: &mut Out) {
                match self { $(Self::$kind(document) => $kind::write(document, out),)* }
            }
        }
    };
}

documents! {
    Catalogue "a catalogue" "smpcat" "ECSS-E-ST-40-07 A.2.1" [],
    Package "a package" "smppkg" "ECSS-E-ST-40-07 B.2.1" [],
    Assembly "an assembly" "smpasb" "ECSS-E-ST-40-08_1640163" [LinkBase],
    LinkBase "a link base" "smplnk" "ECSS-E-ST-40-08_1640174" [],
    Configuration "a configuration" "smpcfg" "ECSS-E-ST-40-07 C.2.1" [],
    Schedule "a schedule" "smpsed" "ECSS-E-ST-40-08_1640179" [Assembly],
}

impl Kind {
    /// The kind that a file's suffix promises, in any letter case.
    pub fn from_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::ALL.iter().copied().find(|kind| extension.eq_ignore_ascii_case(kind.extension()))
    }

    /// The kind and edition of the document with this root.
    pub(crate) fn detect(root: &Element) -> Result<(Self, Edition), Diagnostic> {
        let (name, namespace) = (&*root.name.local, &*root.name.namespace);
        let Some(&kind) = Self::ALL.iter().find(|kind| kind.root() == name) else {
            let problem = root.at.error(format!("`{name}` is not the root of an SMP document"));
            return Err(problem.suggest(name, Self::ALL.iter().map(|kind| kind.root())));
        };
        let wrong = || {
            let found = match namespace {
                "" => format!("`{name}` has no namespace"),
                _ => format!("`{namespace}` is not a namespace of SMP"),
            };
            let help = format!("{kind} is in `{}Smdl/{name}`", NAMESPACES[0].0);
            root.at.error(found).rule(kind.rule()).help(help)
        };
        Ok((kind, Edition::of(namespace).ok_or_else(wrong)?))
    }

    /// Whether level 2 defines it, so that braces in it are placeholders.
    pub fn is_level_2(self) -> bool {
        matches!(self, Self::Assembly | Self::LinkBase | Self::Schedule)
    }
}

impl Document {
    /// The document as UTF-8 XML, in the namespaces of `edition`.
    ///
    /// Content that only the other edition has is written too, so that nothing is lost.
    pub fn to_xml(&self, edition: Edition) -> Result<String, Diagnostic> {
        let kind = self.kind();
        let (core, smdl) = match edition {
            _ if kind.is_level_2() => (2019, 2025),
            Edition::Ecss2025 => (2025, 2025),
            _ => (2019, 2019),
        };
        let mut node = Node::new(format!("{0}:{0}", kind.root()));
        for schema in ["Elements", "Types"] {
            node.set(
                format!("xmlns:{schema}"),
                format!("http://www.ecss.nl/smp/{core}/Core/{schema}"),
            );
        }
        for schema in kind.schemas() {
            node.set(
                format!("xmlns:{schema}"),
                format!("http://www.ecss.nl/smp/{smdl}/Smdl/{schema}"),
            );
        }
        node.set("xmlns:xsi", XSI);
        node.set("xmlns:xlink", XLINK);
        let mut out = Out { node, edition };
        self.write(&mut out);
        out.node.to_document()
    }
}
