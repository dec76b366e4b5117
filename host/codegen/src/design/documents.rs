//! Copies of a design's documents that can lie side by side in one folder.

use std::path::Path;

use wasmp_smdl::catalogue::Package;
use wasmp_smdl::{Document, File, Header, Kind, Named, Xlink, standard};
use wasmp_xml::{Diagnostic, Node};

use super::Design;

impl Design {
    /// The name and the XML of each document, with links that lead to the others by those names.
    ///
    /// If no package document was given, the first is a new one that lists what is implemented.
    pub fn documents(&self) -> Result<Vec<(String, String)>, Diagnostic> {
        let files = self.all.files();
        let mut names: Vec<String> = Vec::new();
        for file in files {
            names.push(free_name(&names, file.path(), file.document.kind()));
        }
        let name_of = |path: Option<&Path>| {
            Some(&names[files.iter().position(|file| Some(file.path()) == path)?])
        };

        let mut documents = Vec::new();
        if self.roots[0].document.kind() == Kind::Catalogue {
            let link = |&id| {
                let ty = &self[id].ty;
                let href = format!("{}#{}", name_of(ty.at.path())?, ty.named.id);
                Some(Xlink { href, title: Some(ty.named.name.clone()), ..Xlink::default() })
            };
            let package = package(self.name(), self.implemented.iter().filter_map(link).collect());
            let name = free_name(&names, self.roots[0].path(), Kind::Package);
            documents.push((name, package.to_xml(self.roots[0].edition)?));
        }
        for (file, name) in files.iter().zip(&names) {
            let mut xml = file.document.to_xml(file.edition)?;
            for link in &file.links {
                if let Some(name) = name_of(self.linked_file(link).map(File::path)) {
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

    /// The other file that a link leads into.
    fn linked_file(&self, link: &Xlink) -> Option<&File> {
        let (document, _) = link.parts();
        if document.is_empty() || standard::is_standard(document) {
            return None;
        }
        // The set lends the name of a document from the document itself, which identifies it.
        let whole = Xlink { href: document.into(), ..link.clone() };
        let (name, _) = self.all.resolve(&whole).ok()?;
        let mut files = self.all.files().iter().map(|file| &**file);
        files.find(|file| std::ptr::eq(&*file.document.header().named.name, name))
    }
}

/// A package document with no dependencies.
fn package(name: &str, implementations: Vec<Xlink>) -> Document {
    let named = Named { id: format!("_{name}"), name: name.into(), ..Named::default() };
    let header = Header { named, ..Header::default() };
    Document::Package(Package { header, implementations, ..Package::default() }.into())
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
