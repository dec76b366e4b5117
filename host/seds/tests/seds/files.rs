//! Files, folders, XInclude, design parameters and limits (3.2, 4.2, 4.4).

use std::fs;

use wasmp_seds::model::Kind;
use wasmp_seds::{Loader, Sheets};

use crate::support::{container, fails, load, package, problems};

fn including(attributes: &str) -> String {
    format!(
        "<DataSheet xmlns:xi='http://www.w3.org/2001/XInclude'><xi:include {attributes}/></DataSheet>"
    )
}

fn length(sheets: &Sheets) -> usize {
    let Kind::String { length, .. } = sheets[sheets.find_type("T").unwrap()].kind else { panic!() };
    length
}

#[test]
fn includes_are_relative_to_their_file_and_count_once() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    fs::create_dir(path("my types")).unwrap();
    fs::write(path("my types/p.xml"), package("", "")).unwrap();
    fs::write(path("my types/whole.xml"), including("href='p.xml'")).unwrap();
    fs::write(
        path("device.xml"),
        including("href='my%20types/whole.xml' xpointer='element(/1/1)'"),
    )
    .unwrap();
    fs::write(path("other.xml"), "<project/>").unwrap();
    for input in [path("device.xml"), path("")] {
        let sheets = Loader::new().path(input).load().unwrap();
        assert_eq!((sheets.packages().len(), sheets.types().len()), (1, 5));
        assert!(
            sheets.warnings().iter().all(|it| it.rule == Some("SEDS 4.2"))
                && !sheets.warnings().is_empty()
        );
    }
    fails(Loader::new().path(path("other.xml")).load(), "`project` is not a data sheet");
    fs::create_dir(path("empty")).unwrap();
    fails(Loader::new().path(path("empty")).load(), "holds no data sheet");
}

#[test]
fn wrong_includes_are_refused() {
    for (attributes, words) in [
        ("href='https://sheets.invalid/p.xml'", "nothing is loaded from one"),
        ("href='file://server.invalid/p.xml'", "nothing is loaded from one"),
        ("href='missing.xml'", "sheet.xml:1:67: error: cannot find the file `missing.xml`"),
        ("href='sheet.xml'", "leads back to itself"),
        ("href='p.xml' xpointer='element(/1/2)'", "points to no element"),
        ("href='p.xml' xpointer='xpointer(//Package)'", "is not a pointer such as"),
        ("href='p.xml' parse='text'", "only XML"),
    ] {
        fails(
            Loader::new()
                .text("sheet.xml", including(attributes))
                .text("p.xml", package("", ""))
                .load(),
            words,
        );
    }
}

#[test]
fn files_may_be_in_any_usual_encoding() {
    let folder = tempfile::tempdir().unwrap();
    let xml = package("<StringDataType name='T' length='1' shortDescription='5 µs'/>", "")
        .replace('\n', "\r\n");
    let declared = format!("<?xml version='1.0' encoding='ISO-8859-1'?>{xml}");
    for bytes in [
        format!("\u{feff}{xml}").into_bytes(),
        format!("\u{feff}{xml}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        declared.chars().map(|c| c as u8).collect(),
    ] {
        fs::write(folder.path().join("p.xml"), bytes).unwrap();
        let sheets = Loader::new().path(folder.path()).load().unwrap();
        assert_eq!(sheets[sheets.find_type("T").unwrap()].about.summary, "5 µs");
    }
    let sheets = load(&declared).unwrap();
    assert_eq!(sheets[sheets.find_type("T").unwrap()].about.summary, "5 µs");
}

#[test]
fn design_parameters_are_substituted_and_worked_out() {
    let loader = |length: &str| {
        let defines = "<DesignParameters><Package name='M'><Define name='A' value='0x10'/>\
            <Define name='SUM' value='${A} + 008'/><Define name='LOOP' value='${LOOP}'/></Package></DesignParameters>";
        Loader::new()
            .text("p.xml", package(&format!("<StringDataType name='T' length='{length}'/>"), ""))
            .text("m.xml", defines)
    };
    assert_eq!(length(&loader("2 * ${M/SUM}").load().unwrap()), 48);
    assert_eq!(length(&loader("2 * ${M/SUM}").define("M/A", "2").load().unwrap()), 20);
    assert_eq!(
        length(
            &loader("-2 ^ 2 + (${n.max} + 7) // 8 * 3 % 100").define("n.max", "20").load().unwrap()
        ),
        5
    );
    fails(loader("${M/SUN}").load(), "did you mean `M/SUM`?");
    fails(loader("${M/LOOP}").load(), "is defined by itself");
    fails(loader("1 / 0").load(), "is not a number");
    assert_eq!(problems(loader("${NONE}").load()).len(), 1);
    let local = package("<StringDataType name='T' length='${N}'/>", "<Define name='N' value='3'/>");
    assert_eq!(length(&load(&local).unwrap()), 3);
    assert_eq!(length(&Loader::new().text("p.xml", local).define("N", "4").load().unwrap()), 4);
    assert!(
        problems(loader("1").define("M/B", "1").load())
            .to_string()
            .contains("no sheet uses `${M/B}`")
    );
}

#[test]
fn hostile_sheets_meet_a_limit() {
    let chain = |step: &dyn Fn(usize) -> String| (1..100).map(step).collect::<String>();
    let alias = chain(&|n| format!("<AliasDataType name='A{n}' type='A{}'/>", n + 1));
    fails(
        load(&package(&(alias + "<AliasDataType name='A100' type='U8'/>"), "")),
        "over the limit of 64",
    );
    let double = |n: usize| {
        container(
            &format!("C{n}"),
            "",
            &format!("<Entry name='a' type='C{0}'/><Entry name='b' type='C{0}'/>", n - 1),
        )
    };
    fails(load(&package(&(container("C0", "", "") + &chain(&double)), "")), "values in a type");

    let defines = chain(&|n| format!("<Define name='D{n}' value='${{D{0}}}${{D{0}}}'/>", n - 1));
    let xml = package(
        "<AliasDataType name='T' type='${D40}'/>",
        &format!("<Define name='D0' value='x'/>{defines}"),
    );
    fails(load(&xml), "the limit");
    fails(
        load(&package(&format!("<StringDataType name='T' length='{}'/>", "(".repeat(100_000)), "")),
        "not a number",
    );
    fails(
        load("<!DOCTYPE a [<!ENTITY e SYSTEM 'other.xml'>]><DataSheet>&e;</DataSheet>"),
        "entity",
    );
    fails(load(&"<DataSheet>".repeat(1000)), "levels of nesting");
}
