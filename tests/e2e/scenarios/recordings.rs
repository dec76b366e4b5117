//! What is recorded, when, and where to.

use std::io;
use std::sync::atomic::AtomicI64;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, mpsc};

use wasmp::recorder::{Background, Sink};
use wasmp::smp::Simple;
use wasmp::{Duration, Run, Scenario};

use super::scenario;
use crate::rogues::project;
use crate::support::{building, example, recorder};

fn header(csv: &str) -> Vec<&str> {
    csv.lines().next().unwrap().split(',').skip(1).collect()
}

#[test]
fn wildcards_match_models_fields_and_items_once_each() {
    let folder = scenario("until = '0'");
    let record =
        |paths: &str| folder.wasmp(&format!("run --record {}", paths.replace(' ', " --record ")));
    assert_eq!(header(&record("/Top/*.count").ok()), ["/Top/A.count", "/Top/B.count"]);
    assert_eq!(header(&record("/Top/B.count /**.c?unt").ok()), ["/Top/B.count", "/Top/A.count"]);
    assert_eq!(header(&record("/Top/A.*put").ok()), ["/Top/A.input", "/Top/A.output"]);
    assert_eq!(record("/**").ok(), record("/Top/A /Top/B").ok());
    // Reading a property runs a model's code, so it must be asked for by name.
    record("/Top/*.step*").fails(2, &["no field matches"]);
    record("/Tpo/*.count").fails(2, &["did you mean `Top`"]);

    let Some(folder) = project("level1-near", "", &[("Near::Values", "V")]) else { return };
    let csv = folder.wasmp("run --until 0 --record /Top/V.craft.wheels[*].speed --record /Top/V.grid[1][0] --record /Top/V.grid").ok();
    assert_eq!(
        header(&csv),
        [
            "/Top/V.craft.wheels[0].speed [rad/s]",
            "/Top/V.craft.wheels[1].speed [rad/s]",
            "/Top/V.grid[1][0] [mm]",
            "/Top/V.grid[0][0] [mm]",
            "/Top/V.grid[0][1] [mm]",
            "/Top/V.grid[1][1] [mm]",
        ]
    );
}

#[test]
fn on_change_leaves_out_rows_that_repeat() {
    let folder = scenario(
        "until = '6s'\naction = [{ at = '2s', fail = '/Top/A.stuck' }, { at = '4.5s', unfail = '/Top/A.stuck' }]",
    );
    let csv = folder.wasmp("run --record /Top/A.count --on-change").ok();
    assert_eq!(csv, "time,/Top/A.count\n0,0\n1,1\n2,2\n5,3\n6,4\n");
}

#[test]
fn no_recording_changes_the_trace_or_the_breakpoint() {
    let folder = scenario(
        "until = '100s'\naction = [{ when = '/Top/A.count > 6', set = { '/Top/A.count' = 0 } }]",
    );
    let result = |record: &str| {
        folder.wasmp(&format!("run --trace trace.txt --store end.wbp {record}")).ok();
        (folder.read("trace.txt"), std::fs::read(folder.path("end.wbp")).unwrap())
    };
    let plain = result("");
    for (options, rows) in
        [("--every 7.2s", 14), ("--every 333333333ns", 301), ("--every 1h", 1), ("", 101)]
    {
        assert_eq!(result(&format!("--record /Top/* --out a.csv {options}")), plain, "{options}");
        assert_eq!(folder.read("a.csv").lines().count(), 1 + rows, "{options}");
        assert_eq!(
            result(&format!("--record /Top/* --out a.parquet {options}")),
            plain,
            "{options}"
        );
    }
}

#[test]
fn text_from_a_model_is_no_formula() {
    let Some(folder) = project("rogue", "", &[("Rogues::Edges", "E")]) else { return };
    let csv = folder
        .wasmp(r#"run --until 0 --record /Top/E.texts --set /Top/E.texts=["=1+1","@x,\"y","-2"]"#)
        .ok();
    assert_eq!(csv.lines().nth(1).unwrap(), r#"0,'=1+1,"'@x,""y",'-2"#);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_fails_the_run() {
    scenario("")
        .wasmp("run --until 1h --record /Top/A --out /dev/full")
        .fails(1, &["cannot write the recording"]);
}

/// Takes no row until it is let go, and then checks that it gets each, never far behind the run.
struct Stalled {
    go: Option<mpsc::Receiver<()>>,
    rows: Arc<AtomicI64>,
}

impl Sink for Stalled {
    fn write(&mut self, _: Duration, row: &[Simple]) -> io::Result<()> {
        self.go.take().into_iter().for_each(|go| go.recv().unwrap());
        assert_eq!(row[0], Simple::Int64(self.rows.fetch_add(1, SeqCst)));
        Ok(())
    }
}

/// Stands beside a [`Stalled`] sink, on the simulation's thread.
struct Witness {
    go: mpsc::Sender<()>,
    written: Arc<AtomicI64>,
    rows: i64,
}

impl Sink for Witness {
    fn write(&mut self, _: Duration, row: &[Simple]) -> io::Result<()> {
        self.rows += 1;
        let waiting = (self.rows - self.written.load(SeqCst)) as usize * size_of_val(row);
        assert!(waiting < 17 << 20, "{waiting} bytes wait");
        // The run has come this far with no help from the sink.
        if waiting > 15 << 20 {
            self.go.send(()).ok();
        }
        Ok(())
    }
}

#[test]
fn a_stalled_sink_delays_no_step_until_a_bounded_queue_is_full_and_loses_no_row() {
    let mut scenario = Scenario::of([example("tutorial")]).unwrap();
    scenario.until = Some(Duration::from_secs(3_000));
    let names = Vec::from_iter((0..60).map(|n| format!("C{n}")));
    let mut simulation = building(
        &scenario,
        &Vec::from_iter(names.iter().map(|name| ("Tutorial::Counter", &**name))),
    );
    simulation.set_value("/C0.period", "1s").unwrap();
    simulation.connect().unwrap();

    let ((go, gate), rows) = (mpsc::channel(), Arc::<AtomicI64>::default());
    let stalled = Background::new(Stalled { go: Some(gate), rows: rows.clone() }).unwrap();
    let witness = Witness { go, written: rows.clone(), rows: 0 };
    let recorder = recorder(&simulation, &["/C*"]).to(stalled).to(witness);
    Run::new(&simulation).unwrap().with_recorder(recorder).finish().unwrap();
    assert_eq!(rows.load(SeqCst), 3_001);
}
