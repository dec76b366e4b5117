//! The table of `--profile`.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use wasmp::smp::{Cost, Kernel};

/// How many models are listed.
const MODELS: usize = 20;

/// The costliest models, each with its entry points.
pub fn table(kernel: &Kernel) -> String {
    let (mut models, mut total) = (BTreeMap::<_, (Cost, Vec<_>)>::new(), Cost::default());
    for (entry_point, cost) in kernel.profile() {
        let (sum, entry_points) = models.entry(entry_point.component).or_default();
        entry_points.push((entry_point, cost));
        *sum += cost;
        total += cost;
    }
    let mut models: Vec<_> = models.into_iter().collect();
    models.sort_by_key(|(_, (sum, _))| Reverse(sum.time));

    let row = |Cost { events, time, crossings, .. }, name: &str| {
        let (millis, each) =
            (time.as_secs_f64() * 1e3, time.as_nanos() / u128::from(events.max(1)));
        format!("{millis:>11.3} {events:>11} {each:>11} {crossings:>11}  {name}\n")
    };
    let mut table =
        format!("{:>11} {:>11} {:>11} {:>11}\n", "ms", "events", "ns/event", "crossings");
    for (model, (sum, entry_points)) in models.iter_mut().take(MODELS) {
        entry_points.sort_by_key(|(_, cost)| Reverse(cost.time));
        let path = kernel.path(*model);
        table += &row(*sum, &path);
        for &(entry_point, cost) in entry_points.iter() {
            table += &row(cost, &format!("  {}", &kernel.path(entry_point)[path.len()..]));
        }
    }
    table + &row(total, &format!("all {} models", models.len()))
}
