use std::fs;
use std::io::{Cursor, Write};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tar::EntryType;
use wasmp_bundle::{Archive, Bundle, Error, Format, Manifest, is_plain_name, limits, unused_name};
use zip::write::SimpleFileOptions;

use crate::{refused, write};

const FORMATS: [Format; 3] = [Format::Zip, Format::Tar, Format::TarGz];

fn unpack(bytes: &[u8]) -> Result<Bundle, Error> {
    Bundle::unpack(&write(tempfile::tempdir().unwrap().path(), "b.zip", bytes))
}

fn pack(format: Format, files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = Archive::new(&Manifest::new("b")).unwrap();
    files.iter().for_each(|(name, bytes)| archive.add(name, bytes.to_vec()).unwrap());
    archive.to_bytes(format).unwrap()
}

/// A zip whose names are not checked. Each file holds a manifest.
fn raw_zip(names: &[&str]) -> zip::ZipWriter<Cursor<Vec<u8>>> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for name in names {
        writer.start_file(name, options).unwrap();
        writer.write_all(Manifest::new("b").to_string().as_bytes()).unwrap();
    }
    writer
}

fn zip(names: &[&str]) -> Vec<u8> {
    raw_zip(names).finish().unwrap().into_inner()
}

fn tar(names: &[&str], kind: EntryType) -> Vec<u8> {
    let (mut builder, text) = (tar::Builder::new(Vec::new()), Manifest::new("b").to_string());
    for name in names {
        let mut header = tar::Header::new_ustar();
        header.as_old_mut().name[..name.len()].copy_from_slice(name.as_bytes());
        header.set_entry_type(kind);
        header.set_size(text.len() as u64);
        header.set_cksum();
        builder.append(&header, text.as_bytes()).unwrap();
    }
    builder.into_inner().unwrap()
}

#[test]
fn every_format_gives_its_files_back_whatever_their_order() {
    let long = format!("{}/ü.txt", "d".repeat(150));
    for format in FORMATS {
        let bytes = pack(format, &[(&long, b"long"), ("a", b"")]);
        assert_eq!(bytes, pack(format, &[("a", b""), (&long, b"long")]));
        assert_eq!(Format::marked(&bytes), Some(format));
        let bundle = unpack(&bytes).unwrap();
        let folder = bundle.folder().to_owned();
        assert_eq!(bundle.files(), ["SMP.MF", "a", &long].map(|name| folder.join(name)));
        assert_eq!(fs::read(folder.join(&long)).unwrap(), b"long");
        drop(bundle);
        assert!(!folder.exists());
    }
}

#[test]
fn the_manifest_is_found_where_common_tools_put_it() {
    for names in [
        &["./SMP.MF", "./lib/a"][..],
        &["META-INF/SMP.MF", "lib\\a"],
        &["b-1.0/SMP.MF", "b-1.0/lib/a", "__MACOSX/b-1.0/._SMP.MF"],
        &["SMP.MF", "lib/SMP.MF", "lib/a"],
    ] {
        for bytes in [zip(names), tar(names, EntryType::Regular)] {
            assert!(unpack(&bytes).unwrap().folder().join("lib/a").is_file(), "{names:?}");
        }
    }
    refused(unpack(&zip(&["a"])), "has no SMP.MF");
    refused(unpack(&zip(&["a/SMP.MF", "b/SMP.MF"])), "two manifests");
}

#[test]
fn names_that_leave_the_bundle_or_clash_are_refused() {
    for (names, words) in [
        (&["../x"][..], "leads outside"),
        (&["a/../../x"], "leads outside"),
        (&["..\\x"], "leads outside"),
        (&["/x"], "leads outside"),
        (&["C:/x"], "not a file name"),
        (&["nul.txt"], "not a file name"),
        (&["a/COM1"], "not a file name"),
        (&["x."], "not a file name"),
        (&["a\u{1b}[2J"], "not a file name"),
        (&["a", "./a"], "twice"),
        (&["a", "a/b"], "twice"),
        (&["smp.mf"], "letter case"),
        (&["Lib/a", "lib/b"], "letter case"),
    ] {
        let names = [&["SMP.MF"], names].concat();
        refused(unpack(&zip(&names)), words);
        refused(unpack(&tar(&names, EntryType::Regular)), words);
    }
    let mut twice = zip(&["SMP.MF", "name1", "name2"]);
    while let Some(at) = twice.windows(5).position(|bytes| bytes == b"name2") {
        twice[at + 4] = b'1';
    }
    refused(unpack(&twice), "twice");
}

#[test]
fn links_and_special_files_are_refused() {
    for kind in [EntryType::Symlink, EntryType::Link, EntryType::Fifo, EntryType::Char] {
        refused(unpack(&tar(&["SMP.MF"], kind)), "is a link or a special file");
    }
    let mut writer = raw_zip(&["SMP.MF"]);
    writer.add_symlink("a", "..", SimpleFileOptions::default()).unwrap();
    refused(unpack(&writer.finish().unwrap().into_inner()), "is a link or a special file");
}

#[test]
fn sizes_counts_and_ratios_are_bounded() {
    let zeros = vec![0; limits::FREE_BYTES as usize / 2 + 1];
    for format in [Format::Zip, Format::TarGz] {
        refused(unpack(&pack(format, &[("a", &zeros), ("b", &zeros)])), "200 times its size");
    }
    let deep: Vec<_> = (0..51).map(|n| format!("{n}/{}x", "d/".repeat(200))).collect();
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, zip(&deep.iter().map(String::as_str).collect::<Vec<_>>())).unwrap();
    refused(Bundle::read_manifest(file.path()), "more than 10000 files and folders");
    refused(unpack(&zip(&[&"d/".repeat(300)])), "longer than 512");
    refused(unpack(&pack(Format::Tar, &[("a/SMP.MF", &zeros[..70_000])])), "at most 64 KiB");
    file.as_file().set_len(limits::BYTES + 1).unwrap();
    refused(Bundle::unpack(file.path()), "at most 1024 MiB");
}

#[test]
fn an_archive_that_is_cut_short_is_refused() {
    for format in FORMATS {
        let bytes = pack(format, &[("a", &[7; 5000])]);
        let cut = if format == Format::Tar { 3000 } else { 4 };
        assert!(unpack(&bytes[..bytes.len() - cut]).is_err(), "{format:?}");
    }
}

#[test]
fn an_output_gets_a_plain_name_that_is_free() {
    for name in ["", "..", ".profile", "a/b.csv", "a\\b.csv", "C:a", "-rf", "NUL"] {
        assert!(!is_plain_name(name), "{name}");
    }
    assert!(is_plain_name("day {time}.wbp"));
    let folder = tempfile::tempdir().unwrap();
    for name in ["Out.csv", "out-2.csv", "day-6h.wbp"] {
        write(folder.path(), name, "");
    }
    let free = |name| unused_name(folder.path(), name).unwrap();
    assert_eq!(
        ["new.csv", "out.csv", "day-{time}.wbp", "{time}", "{time}.{time}"].map(free),
        ["new.csv", "out-3.csv", "day-{time}-2.wbp", "{time}-2", "{time}.{time}-2"]
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_damaged_compressed_archive_never_gives_other_contents(
        is_zip: bool, at: prop::sample::Index, flip in 1..=255_u8
    ) {
        let mut bytes = pack(if is_zip { Format::Zip } else { Format::TarGz }, &[("a", b"contents")]);
        *at.get_mut(&mut bytes) ^= flip;
        if let Ok(bundle) = unpack(&bytes) {
            for file in bundle.files().iter().filter(|file| !file.ends_with("SMP.MF")) {
                prop_assert_eq!(fs::read(file).unwrap(), b"contents");
            }
        }
    }
}
