//! Making a bundle of a scenario.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use wasmp_bundle::{Archive, Bundle, Documents, Format, Layout, Manifest};

use super::untrusted::refuse_grants;
use super::{SCENARIO, folder_of, is_assembly};
use crate::{Error, Scenario};

impl Scenario {
    /// The bytes of a bundle that runs as this scenario does. Equal inputs give equal bytes.
    ///
    /// It holds every file that the scenario reads, apart from those of the bundles that the
    /// manifest requires. Its scenario has the present packages, documents, arguments, values, seed,
    /// start and end, and all other keys from this one's files. Outputs lose their folders.
    #[doc(hidden)]
    pub fn pack(&self, manifest: &Manifest, format: Format) -> Result<Vec<u8>, Error> {
        Ok(self.to_archive(manifest)?.to_bytes(format)?)
    }

    /// Like [`pack`](Self::pack), but more files can still be added.
    #[doc(hidden)]
    pub fn to_archive(&self, manifest: &Manifest) -> Result<Archive, Error> {
        let source = self.includes.first().map(PathBuf::as_path);
        refuse_grants(self)
            .map_err(|it| Error::in_file(source.unwrap_or(SCENARIO.as_ref()), it))?;
        let is_required = |bundle: &&Bundle| {
            manifest.requirements().iter().any(|it| it.name == bundle.manifest().name())
        };
        let (required, embedded): (Vec<_>, Vec<_>) = self.bundles().partition(is_required);
        let is_packed = |file: &Path| !required.iter().any(|bundle| bundle.holds(file));
        if let Some(assembly) =
            self.documents.iter().find(|it| is_assembly(it) && !is_packed(&it.file))
        {
            let problem = "a required bundle gives no assembly; make a self-contained bundle";
            return Err(Error::in_file(&assembly.file, problem));
        }

        let mut documents = self.documents_reached()?;
        documents.retain(|file| is_packed(file));
        let mut layout = Layout::default();
        for bundle in &embedded {
            layout.mount([bundle.folder()], &format!("bundles/{}", bundle.manifest().name()));
        }
        let loose = documents.iter().map(PathBuf::as_path).chain(source);
        let loose: Vec<_> =
            loose.filter(|file| layout.name(file).is_none()).map(folder_of).collect();
        layout.mount(loose, "");
        let mut files = self.files();
        let is_archive = |file: &PathBuf| self.bundles().any(|bundle| bundle.file() == file);
        files.retain(|file| is_packed(file) && !self.includes.contains(file) && !is_archive(file));
        let mut names: BTreeMap<_, _> = files
            .into_iter()
            .chain(documents)
            .map(|file| (file.clone(), layout.add(&file)))
            .collect();
        for output in self.clone().outputs_mut() {
            let name = output.file_name().unwrap_or_default().to_string_lossy().into_owned();
            names.insert(output.clone(), name);
        }

        let search = self.search.iter().filter_map(|folder| layout.name(folder));
        let mut seen = BTreeSet::new();
        let search = search.filter(|it| layout.has_folder(it) && seen.insert(it.clone())).collect();

        let mut archive = Archive::new(manifest)?;
        for (name, table) in self.scenario_files(&names, search, is_packed)? {
            archive.add(&name, table.to_string().into_bytes())?;
        }
        layout.fill(&mut archive)?;
        Ok(archive)
    }

    /// The documents, those that describe the packages, and all that they pull in.
    pub(crate) fn documents_reached(&self) -> Result<BTreeSet<PathBuf>, Error> {
        let inputs = self.documents.iter().map(|document| &document.file);
        let beside = inputs.clone().map(|file| folder_of(file).to_owned());
        let search: Vec<_> = self.search.iter().cloned().chain(beside).collect();
        let mut reader = Documents::new(&search, &self.arguments);
        let mut roots: Vec<_> = inputs.cloned().collect();
        let twins = self.packages.iter().map(|package| package.file.with_extension("smppkg"));
        roots.extend(twins.filter(|file| file.is_file()));
        let needs_stand_ins = self.stand_ins || self.packages.is_empty();
        roots.extend(reader.catalogues().into_iter().filter(|_| needs_stand_ins));
        let mut reached = BTreeSet::from_iter(self.sheets.reach(|_| true));
        for root in roots {
            reached.extend(reader.reach(&root)?);
        }
        Ok(reached)
    }
}
