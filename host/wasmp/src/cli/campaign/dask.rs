//! Runs on a Dask cluster, by way of the Python module `wasmp.dask`.
//!
//! That module reads one job as JSON, and writes the CSV of each shard as a JSON string on a line.
//! Resuming, the results and the report stay here.

use std::io::{BufRead, BufReader, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{env, thread};

use serde_json::json;
use wasmp::campaign::{Campaign, Results, Row};
use wasmp::{Error, Scenario};
use wasmp_bundle::{Format, Manifest};

use super::shard::Shard;

const ADVICE: &str =
    "--dask needs a Python with `wasmp[dask]` installed; WASMP_PYTHON can name one";

pub struct Job {
    address: String,
    bundle: Vec<u8>,
    /// What the bundle does not say.
    options: Vec<String>,
}

impl Job {
    pub fn new(address: &str, scenario: &Scenario) -> Result<Self, Error> {
        let bundle = scenario.pack(&Manifest::new("campaign"), Format::Zip).map_err(|error| {
            Error::Input(format!("the scenario cannot travel to the workers: {error}"))
        })?;
        let plan = &scenario.campaign;
        let vary = plan.vary.iter().map(|(path, dispersion)| format!("--vary={path}={dispersion}"));
        let options = vary.chain(plan.print.iter().map(|path| format!("--print={path}"))).collect();
        Ok(Self { address: address.into(), bundle, options })
    }

    /// Like [`Campaign::execute`].
    pub fn execute(
        self,
        campaign: &Campaign,
        missing: &[Range<u64>],
        stop: &AtomicBool,
        mut take: impl FnMut(Row) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let is_missing = |run: u64| {
            let next = missing.partition_point(|gap| gap.end <= run);
            missing.get(next).is_some_and(|gap| gap.contains(&run))
        };
        // Enough shards to keep a cluster busy, and each long enough to be worth a process.
        let (runs, count) = (campaign.runs(), (4 * campaign.runs().isqrt()).min(campaign.runs()));
        let shards = (0..count).filter(|&index| Shard { index, count }.runs(runs).any(is_missing));
        let shards: Vec<_> = shards.map(|index| format!("{index}/{count}")).collect();
        let mut left = shards.len();
        if left == 0 {
            return Ok(());
        }
        let job = json!({
            "address": self.address,
            "version": env!("CARGO_PKG_VERSION"),
            "bundle": hex::encode(self.bundle),
            "options": ([self.options, vec![format!("--runs={runs}")]].concat()),
            "shards": shards,
        });
        let (_client, lines) = Client::start(job.to_string())?;
        let expected = campaign.results();
        while left > 0 && !stop.load(Ordering::Relaxed) {
            match lines.recv_timeout(Duration::from_millis(100)) {
                Ok(line) => {
                    let part = parse(&line).filter(|part| part.has_columns_of(&expected));
                    let part = part.ok_or(Error::Output("a worker's results do not fit".into()))?;
                    part.rows()
                        .filter(|row| is_missing(row.run))
                        .cloned()
                        .try_for_each(&mut take)?;
                    left -= 1;
                }
                Err(RecvTimeoutError::Disconnected) if !stop.load(Ordering::Relaxed) => {
                    return Err(Error::Output(
                        "the Dask client ended with runs still to do".into(),
                    ));
                }
                Err(_) => {}
            }
        }
        Ok(())
    }
}

fn parse(line: &str) -> Option<Results> {
    let text: String = serde_json::from_str(line).ok()?;
    Results::parse(Path::new("shard"), text.as_bytes()).ok()?
}

/// The Python process. When it goes, the scheduler drops the rest of the job.
struct Client(Child);

impl Client {
    fn start(job: String) -> Result<(Self, mpsc::Receiver<String>), Error> {
        let python = python();
        let mut command = Command::new(&python);
        // `-P` keeps the current folder from standing in for the package.
        command.args(["-P", "-m", "wasmp.dask"]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let failed = |error| Error::in_file(&python, format_args!("{error}; {ADVICE}"));
        let mut child = command.spawn().map_err(failed)?;
        let (mut input, output) =
            child.stdin.take().zip(child.stdout.take()).expect("both are piped");
        let (mut client, mut output) =
            (Self(child), BufReader::new(output).lines().map_while(Result::ok));
        if output.next().as_deref() != Some("ready") {
            client.0.wait().ok();
            return Err(Error::Input(ADVICE.into()));
        }
        let (sender, lines) = mpsc::channel();
        thread::spawn(move || {
            // The input stays open, which tells the client that this process is still there.
            input.write_all((job + "\n").as_bytes()).ok();
            output.try_for_each(|line| sender.send(line))
        });
        Ok((client, lines))
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).ok();
    }
}

/// The wheel puts the command beside its environment's Python.
fn python() -> PathBuf {
    let beside =
        env::current_exe().ok().and_then(|it| which::which(it.with_file_name("python")).ok());
    let named = env::var_os("WASMP_PYTHON").map(PathBuf::from);
    named.or(beside).or_else(|| which::which("python3").ok()).unwrap_or("python".into())
}
