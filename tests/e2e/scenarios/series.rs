//! Input series, as spreadsheets save them.

use super::{column, scenario};
use crate::support::Outcome;

/// Records `/Top/A.output`, which each step sets to its input plus one.
fn play(table: &str, csv: impl AsRef<[u8]>) -> Outcome {
    let folder = scenario(&format!("until = '4s'\n[[series]]\nfile = 'in.csv'\n{table}"));
    folder.write("in.csv", csv);
    folder.wasmp("run --record /Top/A.output --every 1s")
}

#[test]
fn a_row_counts_from_its_time_on_however_the_file_was_saved() {
    let plain = "time,/Top/A.input\n0,0.5\n2,-1234.25\n2.5,7\n4,\n";
    let german = "Lastprofil für Test 3;\r\n;\r\nTime [s];/Top/A.input\r\n0;0,5\r\n;\r\n2;-1.234,25\r\n2,5;7\r\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(bytes));
    for csv in [
        plain.into(),
        format!("\u{feff}{plain}").into_bytes(),
        plain.replace('\n', "\r").into_bytes(),
        format!("sep=;\n{}", plain.replace(',', ";")).into_bytes(),
        utf16(&format!("\u{feff}{}", plain.replace(',', "\t")), u16::to_le_bytes),
        utf16(plain, u16::to_be_bytes),
        german.into(),
        german.chars().map(|c| c as u8).collect(),
        "/Top/A.input , time (ms),Remarks\n\"0,5\",0,start\n\"-1234,25\",2E+03\n7,2500\n".into(),
        "time,/Top/A.input\n0:00:00,5e-1\n0:00:02,\"-1,234.25\"\n2500ms,7\n".into(),
    ] {
        let shown = String::from_utf8_lossy(&csv).into_owned();
        assert_eq!(column(&play("", csv).ok(), 1), "0.0 1.5 -1233.25 8.0 8.0", "{shown}");
    }
}

#[test]
fn headings_can_be_mapped_to_paths() {
    let table = "time = 'Zeit'\ncolumns = { Last = '/Top/A.input', Defekt = '/Top/A.stuck' }";
    let csv = "Zeit [min];Notiz;Last [W];Defekt\n0;Start;1;FALSE\n0,05;Ende;9;1\n";
    assert_eq!(column(&play(table, csv).ok(), 1), "0.0 2.0 2.0 2.0 2.0");
    play("time = 'Zeit'\ncolumns.Lasst = '/Top/A.input'", csv).fails(2, &["in.csv:1:1", "`Lasst`"]);
}

#[test]
fn a_recording_plays_back_as_a_series() {
    let folder = scenario("until = '3s'");
    let record = "--record /Top/B.count --record /Top/A.last --record /Top/A.stuck";
    let first = folder.wasmp(&format!("run {record}")).ok();
    folder.write("first.csv", &first);
    folder.write("back.toml", "inputs = ['scenario.toml']\nset = { '/Top/A.period' = '0' }\nseries = [{ file = 'first.csv' }]");
    assert_eq!(folder.wasmp(&format!("run back.toml {record}")).ok(), first);
}

#[test]
fn what_is_wrong_or_ambiguous_names_its_cell() {
    for (csv, words) in [
        ("time,/Top/A.input\n\n\n1,x\n", ["in.csv:4:2", "not a valid Float64"]),
        ("time,/Top/A.input\n2,1\n1,1\n", ["in.csv:3:1", "sort the rows"]),
        ("time,/Top/A.input\n,1\n", ["in.csv:2:1", "no time"]),
        ("time,/Top/A.input\n1,0,5\n", ["in.csv:2:3", "no heading"]),
        ("time,/Top/A.input\n1,\"1,500\"\n", ["in.csv:2:2", "decimals or thousands"]),
        ("time;/Top/A.input\n0,5;1.500\n", ["in.csv:2:2", "decimals or thousands"]),
        ("time\t/Top/A.input\n0\t950.25\n1\t1,500\n", ["in.csv:3:2", "decimals or thousands"]),
        ("time;/Top/A.increment\n0;500\n1;1.000\n", ["in.csv:3:2", "decimals or thousands"]),
        ("time,/Top/A.inptu\n1,1\n", ["in.csv:1:2", "did you mean `input`"]),
        ("time,/Top/A.input,/Top/A.input\n1,1,2\n", ["in.csv:1:3", "an earlier column"]),
        ("time,Load\n1,1\n", ["in.csv:1:1", "no heading is a path"]),
        ("time,/Top/A.input\n", ["in.csv:1:1", "no rows"]),
        ("t,/Top/A.input\n1,1\n", ["in.csv", "the heading `time`"]),
    ] {
        play("", csv).fails(2, &words);
    }
}

#[test]
fn a_column_in_another_unit_is_refused() {
    let folder = crate::support::Folder::new();
    folder.wasmp("demo --export .").ok();
    folder.write("hot.toml", "inputs = ['scenario.toml']\nseries = [{ file = 'in.csv' }]");
    folder.write("in.csv", "time,/Satellite/Heater.power [kW]\n0,1\n");
    folder
        .wasmp("run hot.toml")
        .fails(2, &["in.csv:1:2", "is in kW, but /Satellite/Heater.power is in W"]);
}
