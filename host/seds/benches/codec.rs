//! Encodes and decodes cFS's `CFE_SB/HousekeepingTlm`, whose sheets are in the corpus.
//!
//! If `WASMP_BASELINE` names a program that prints another codec's two times in nanoseconds, the
//! two take turns and the ratios are shown.

use std::error::Error;
use std::hint::black_box;
use std::path::Path;
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use wasmp_seds::{Codec, Dialect, Loader};

const TYPE: &str = "CFE_SB/HousekeepingTlm";

/// The best of many short rounds, so that a busy machine still has a quiet one.
fn nanoseconds(mut work: impl FnMut()) -> f64 {
    const TIMES: u32 = 2_000;
    let round = |_| {
        let start = Instant::now();
        (0..TIMES).for_each(|_| work());
        start.elapsed().as_secs_f64() * 1e9 / f64::from(TIMES)
    };
    (0..100).map(round).fold(f64::INFINITY, f64::min)
}

fn baseline() -> Result<Vec<f64>, Box<dyn Error>> {
    let Some(program) = env::var_os("WASMP_BASELINE") else { return Ok(Vec::new()) };
    let output = String::from_utf8(Command::new(program).output()?.stdout)?;
    Ok(output.split_whitespace().map(str::parse).collect::<Result<_, _>>()?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let corpus = env::var_os("WASMP_CORPUS").ok_or("set WASMP_CORPUS")?;
    let corpus = Path::new(&corpus).join("seds");
    let sheets = Loader::new().path(corpus.join("cfs")).load()?;
    let codec = Codec::new(&sheets, sheets.find_type(TYPE)?, Dialect::EdsLib)?;
    let vectors = fs::read_to_string(corpus.join("vectors/cfs.jsonl"))?;
    let line = vectors.lines().find(|line| line.contains(&format!("\"{TYPE}\"")));
    let vector: serde_json::Value = serde_json::from_str(line.ok_or("no vector")?)?;
    let packet = hex::decode(vector["hex"].as_str().ok_or("no packet")?)?;
    let (mut value, mut bytes) = (codec.decode(&packet)?, Vec::new());

    let (mut ours, mut theirs) = ([f64::INFINITY; 4], [f64::INFINITY; 2]);
    for _ in 0..5 {
        let times = [
            nanoseconds(|| codec.encode_into(black_box(&value), &mut bytes).unwrap()),
            nanoseconds(|| codec.decode_into(black_box(&packet), &mut value).unwrap()),
            nanoseconds(|| drop(black_box(codec.encode(black_box(&value)).unwrap()))),
            nanoseconds(|| drop(black_box(codec.decode(black_box(&packet)).unwrap()))),
        ];
        ours.iter_mut().zip(times).for_each(|(best, time)| *best = best.min(time));
        theirs.iter_mut().zip(baseline()?).for_each(|(best, time)| *best = best.min(time));
    }
    assert_eq!(bytes, packet);

    for (index, name) in ["encode_into", "decode_into", "encode", "decode"].iter().enumerate() {
        let (ours, theirs) = (ours[index], theirs[index % 2]);
        let ratio = format!("  {:4.1}x the baseline's {theirs:.0} ns", theirs / ours);
        println!("{name:12}{ours:5.0} ns{}", if theirs.is_finite() { &ratio } else { "" });
    }
    Ok(())
}
