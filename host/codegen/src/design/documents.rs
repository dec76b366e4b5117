//! Copies of a design's documents that can lie side by side in one folder.

use std::path::Path;

use wasmp_smdl::catalogue::Package;
use wasmp_smdl::{Document, Header, Kind, Named, Xlink, standard};
use wasmp_xml::{Diagnostic, Node};

use super::Design;

impl Design {
    /// The [`copies`](Self::copies), after a new package document if none was given.
    pub fn documents(&self) -> Result<Vec<(String, String)>, Diagnostic> {
        let (root, mut documents) = (&self.roots[0], self.copies()?);
        if root.document.kind() == Kind::Catalogue {
            let names = self.file_names();
            let link = |&id| {
                let ty = &self[id].ty;
                let href = format!("{}#{}", names[self.file_index(ty.at.path()?)?], ty.named.id);
                Some(Xlink::new(href).with_title(ty.named.name.clone()))
            };
            let package = package(self.name(), self.implemented.iter().filter_map(link).collect());
            let name = free_name(&names, root.path(), Kind::Package);
            documents.insert(0, (name, package.to_xml(root.edition)?));
        }
        Ok(documents)
    }

    /// The name and the XML of each document, with links that lead to the others by those names.
    pub fn copies(&self) -> Result<Vec<(String, String)>, Diagnostic> {
        let (names, mut documents) = (self.file_names(), Vec::new());
        for (file, name) in self.all.files().iter().zip(&names) {
            let mut xml = file.document.to_xml(file.edition)?;
            for link in &file.links {
                if let Some(index) = self.linked_file(link) {
                    let name = &names[index];
                    let id = link.parts().1.map(|id| format!("#{id}")).unwrap_or_default();
                    let (old, new) = (href(&link.href)?, href(&format!("{name}{id}"))?);
                    if old != new {
                        xml = xml.replace(&old, &new);
                    }
                }
            }
            documents.push((name.clone(), xml));
        }
        Ok(documents)
    }

    fn file_names(&self) -> Vec<String> {
        let mut names = Vec::new();
        for file in self.all.files() {
            names.push(free_name(&names, file.path(), file.document.kind()));
        }
        names
    }

    fn file_index(&self, path: &Path) -> Option<usize> {
        self.all.files().iter().position(|file| file.path() == path)
    }

    /// The index of the other file that a link leads into.
    fn linked_file(&self, link: &Xlink) -> Option<usize> {
        let (document, _) = link.parts();
        if document.is_empty() || standard::is_standard(document) {
            return None;
        }
        // The set lends the name of a document from the document itself, which identifies it.
        let whole = link.clone().with_href(document);
        let (name, _) = self.all.resolve(&whole).ok()?;
        let mut files = self.all.files().iter();
        files.position(|file| std::ptr::eq(&*file.document.header().named.name, name))
    }
}

/// A package document with no dependencies.
fn package(name: &str, implementations: Vec<Xlink>) -> Document {
    let header = Header::default().with_named(Named::new(format!("_{name}"), name));
    Document::Package(
        Package::default().with_header(header).with_implementations(implementations).into(),
    )
}

/// A name like that of `path`, which needs no escape in a link and is not `taken`.
fn free_name(taken: &[String], path: &Path, kind: Kind) -> String {
    let is_odd = |c: char| !c.is_ascii_alphanumeric() && !"-_.".contains(c);
    let stem = path.file_stem().unwrap_or_default().to_string_lossy().replace(is_odd, "_");
    let numbered = (2..).map(|number| format!("{stem}_{number}"));
    std::iter::once(stem.clone())
        .chain(numbered)
        .map(|stem| format!("{stem}.{}", kind.extension()))
        .find(|name| !taken.iter().any(|other| other.eq_ignore_ascii_case(name)))
        .unwrap_or_default()
}

/// A link's attribute as a document has it.
fn href(value: &str) -> Result<String, Diagnostic> {
    let mut node = Node::new("a");
    node.set("xlink:href", value);
    let xml = node.to_document()?;
    Ok(xml[xml.find("xlink:href").unwrap_or(0)..=xml.rfind('"').unwrap_or(0)].into())
}
