use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;
use wasmp_smdl::plan::{Placement, Plan, Planner};
use wasmp_smdl::{Catalogues, File, Library};
use wasmp_xml::{Diagnostics, Source};

/// A whole document whose root is `kind`. Its body starts on line 2.
pub fn document(kind: &str, body: &str) -> String {
    let smdl = ["Catalogue", "Package", "Configuration", "Assembly", "LinkBase", "Schedule"]
        .map(|name| format!(r#"xmlns:{name}="http://www.ecss.nl/smp/2025/Smdl/{name}""#))
        .join(" ");
    let others = r#"xmlns:Types="http://www.ecss.nl/smp/2025/Core/Types" xmlns:Elements="http://www.ecss.nl/smp/2025/Core/Elements" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xlink="http://www.w3.org/1999/xlink""#;
    format!("<{kind}:{kind} {smdl} {others} Id=\"doc\" Name=\"doc\">\n{body}\n</{kind}:{kind}>")
}

pub fn parse(text: &str) -> Result<File, Diagnostics> {
    File::parse(Source::decode("in.xml", text.into())?)?.without_errors()
}

/// A folder with a file for each name, root element and body.
pub fn folder(files: &[(&str, &str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, kind, body) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, document(kind, body)).unwrap();
    }
    folder
}

pub fn plan(path: &Path) -> (Plan, Diagnostics) {
    let (mut planner, mut problems) = (Planner::default(), Diagnostics::default());
    let file = planner.library.open(path).unwrap();
    (planner.plan(&file, Placement::default(), &mut problems), problems)
}

pub fn catalogues(path: &Path) -> Catalogues {
    let (mut library, mut all) = (Library::default(), Catalogues::default());
    let file = library.open(path).unwrap();
    all.add(&mut library, &file);
    all
}

/// The corpus of SMP files, or `None` after saying that the test is skipped.
pub fn corpus() -> Option<PathBuf> {
    Some(crate::skipping::corpus()?.join("smp"))
}

/// Every SMP document of the corpus.
pub fn documents(corpus: &Path) -> Vec<PathBuf> {
    let entries = |folder: &Path| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = entries(corpus).flat_map(|folder| entries(&folder));
    let mut files: Vec<_> =
        files.filter(|path| wasmp_smdl::Kind::from_path(path).is_some()).collect();
    files.sort();
    assert!(files.len() > 80, "the corpus is incomplete");
    files
}

#[track_caller]
pub fn assert_says(problems: &Diagnostics, expected: &str) {
    assert!(problems.to_string().contains(expected), "expected `{expected}` in:\n{problems}");
}
