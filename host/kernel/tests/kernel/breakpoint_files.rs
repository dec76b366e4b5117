//! Breakpoints as files, and those that models ask for.

use std::fs;
use std::path::Path;

use crate::bench::*;
use crate::breakpoints::enrich;

fn names_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    let mut names: Vec<_> =
        entries.map(|e| e.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

fn with_checksum(body: &[u8]) -> Vec<u8> {
    [body, &crc32fast::hash(body).to_le_bytes()].concat()
}

#[test]
fn a_file_is_replaced_whole_and_models_learn_its_name() -> Result {
    let (folder, bench) = (tempfile::tempdir().unwrap(), standby());
    let file = folder.path().join("ü 1%.bp");
    bench.store(&file)?;
    bench.put("A.count", 1)?;
    bench.store(&file)?;
    bench.put("A.count", 2)?;
    bench.once("K:Store", overheat);
    assert_throws(bench.store(&file), overheated());
    assert!(bench.calls().starts_with("K:Store(ü 1%.bp)"));
    assert_throws(bench.store(&folder.path().join("nowhere/x")), CannotStore);
    assert_eq!(names_in(folder.path()), ["ü 1%.bp"]);

    assert_says(bench.restore(&folder.path().join("gone"), Matching::Exact), CannotRestore, "gone");
    assert_eq!((bench.state(), &*bench.show("A.count")), (SimulatorState::Standby, "2"));
    bench.restore(&file, Matching::Exact)?;
    assert!(bench.calls().ends_with("K:Restore(ü 1%.bp)"));
    assert_eq!(bench.show("A.count"), "1");
    Ok(())
}

#[test]
fn only_a_breakpoint_or_an_empty_file_is_replaced() -> Result {
    let (folder, bench) = (tempfile::tempdir().unwrap(), standby());
    let [notes, empty] = ["notes", "empty"].map(|name| folder.path().join(name));
    fs::write(&notes, "mine").and(fs::write(&empty, "")).unwrap();
    for path in [&notes, folder.path()] {
        assert_says(Breakpoint::check_destination(path), CannotStore, "is not a breakpoint");
        assert_says(bench.store(path), CannotStore, "is not a breakpoint");
    }
    assert_eq!(fs::read(&notes).unwrap(), b"mine");
    bench.store(&empty)?;
    Breakpoint::read(&empty).map(drop)
}

#[test]
fn a_full_disk_is_reported() -> Result {
    let (stored, mut disk) = (standby().snapshot()?, [0; 100]);
    assert_eq!(stored.write_to(&mut disk[..]).unwrap_err().kind(), std::io::ErrorKind::WriteZero);
    Ok(())
}

#[test]
fn every_truncation_and_bit_flip_is_refused() -> Result {
    let bench = standby();
    enrich(&bench)?;
    let mut bytes = bench.bytes()?;
    for at in 0..bytes.len() {
        assert_throws(Breakpoint::from_bytes(&bytes[..at]), CannotRestore);
        for bit in 0..8 {
            bytes[at] ^= 1 << bit;
            assert_throws(Breakpoint::from_bytes(&bytes), CannotRestore);
            bytes[at] ^= 1 << bit;
        }
    }
    bench.load_bytes(&bytes)
}

#[test]
fn a_good_checksum_is_not_enough() -> Result {
    let bench = standby();
    enrich(&bench)?;
    let bytes = bench.bytes()?;
    let body = &bytes[..bytes.len() - 4];
    assert!(body.starts_with(b"\x89wasmp-bp\r\n\n\x01\0\0\0") && with_checksum(body) == bytes);
    let cases: [(&[u8], &[u8], _); 6] = [
        (b"\n\n\x01", b"\n\n\x02", "needs a newer wasmp"),
        (b"Keeper", b"\x1b[2J!!", "control characters"),
        (b"logs/one", b"../../up", "outside its model's place"),
        (b"Models\x01B", b"Models\x01A", "invalid or repeated"),
        (b"SMP_EnterStandby", b"SMP_LeaveStandby", "a table of names is wrong"),
        (b"Eclipse\x01\x28", b"Eclipse\x01\x2a", "a subscription has no event"),
    ];
    for (old, new, words) in cases {
        let (at, mut body) =
            (body.windows(old.len()).position(|w| w == old).unwrap(), body.to_vec());
        body[at..][..new.len()].copy_from_slice(new);
        assert_says(Breakpoint::from_bytes(&with_checksum(&body)), CannotRestore, words);
    }
    for body in [&body[..body.len() - 1], &[body, &[0]].concat()] {
        assert_says(Breakpoint::from_bytes(&with_checksum(body)), CannotRestore, "damaged");
    }
    Ok(())
}

#[test]
fn a_store_asked_for_in_executing_happens_after_the_time_step() -> Result {
    for design in Design::both_paths() {
        let (folder, bench) = (tempfile::tempdir().unwrap(), design.standby());
        bench.set_breakpoint_folder(folder.path()).unwrap();
        bench.every("A.a", 1)?;
        bench.every("A.b", 1)?;
        bench.once("A.a", |kernel| kernel.store_named("auto"));
        assert_eq!(bench.run_until(ms(2))?, Stop::Reached);
        assert_eq!(bench.timeline(), "A.a@1ms A.b@1ms K:Store(auto)@1ms A.a@2ms A.b@2ms");
        bench.restore_named("auto")?;
        assert_eq!((bench.simulation_time(), bench.events_executed()), (ms(1), 2));
    }
    Ok(())
}

#[test]
fn a_model_that_stores_whenever_the_run_resumes_is_stopped() -> Result {
    let (folder, bench) = (tempfile::tempdir().unwrap(), standby());
    bench.set_breakpoint_folder(folder.path()).unwrap();
    bench.listen(GlobalEvent::ENTER_EXECUTING, "A.a")?;
    bench.on("A.a", |kernel| kernel.store_named("again"));
    assert_says(bench.run_until(ms(1)), LimitExceeded, "at most 16 breakpoints");
    Ok(())
}

#[test]
fn a_model_stores_and_restores_only_in_its_folder() -> Result {
    let (root, bench) = (tempfile::tempdir().unwrap(), standby());
    let (inside, outside) = (root.path().join("inside"), root.path().join("outside"));
    fs::create_dir_all(inside.join("sub")).and(fs::create_dir(&outside)).unwrap();
    let theirs = outside.join("theirs");
    bench.store(&theirs)?;
    let untouched = fs::read(&theirs).unwrap();
    assert_throws(bench.store_named("mine"), NotPermitted);
    assert_throws(bench.restore_named("mine"), NotPermitted);

    bench.set_breakpoint_folder(&inside).unwrap();
    bench.put("A.count", 1)?;
    let mut escapes = vec!["../outside/theirs", "sub/../../outside/theirs", "..", ""];
    escapes.push(theirs.to_str().unwrap());
    #[cfg(unix)]
    {
        use std::os::unix::fs::symlink;
        symlink(&outside, inside.join("door")).and(symlink(&theirs, inside.join("link"))).unwrap();
        escapes.push("door/theirs");
        assert_throws(bench.restore_named("link"), CannotRestore);
        bench.store_named("link")?;
        assert!(!inside.join("link").is_symlink(), "the link is replaced, not followed");
    }
    for name in escapes {
        assert_throws(bench.store_named(name), CannotStore);
        assert_throws(bench.restore_named(name), CannotRestore);
        bench.start()?;
        assert_throws(bench.store_named(name), CannotStore);
        bench.hold(Hold::AfterTimeStep)?;
    }
    bench.store_named("sub/mine")?;
    assert_eq!(names_in(&inside.join("sub")), ["mine"]);
    assert_eq!(names_in(&outside), ["theirs"]);
    assert!(fs::read(&theirs).unwrap() == untouched);
    Ok(())
}
