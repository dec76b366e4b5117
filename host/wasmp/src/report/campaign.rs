//! A campaign's results, summed up so that the page does not grow with the number of runs.

use std::collections::BTreeMap;

use serde_json::{Value as Json, json};

use crate::campaign::{Campaign, Heading, Results, Role, Row, Status};

const MOST_COLUMNS: usize = 200;
const BINS: usize = 30;
/// How many runs the scatter plot has, and how many that did not pass are listed.
const SAMPLE: usize = 2_000;
const LISTED: usize = 200;

/// Numbers of runs, in the order of [`Status::ALL`].
type Counts = [u64; 3];

pub(super) fn summary(campaign: &Campaign, results: &Results) -> Json {
    let rows: Vec<_> = results.rows().collect();
    let headings = || campaign.headings().iter().enumerate();
    let mut counts = Counts::default();
    rows.iter().for_each(|row| counts[row.status as usize] += 1);

    let expectations = headings().filter(|(_, it)| it.role == Role::Expectation).map(|(at, it)| {
        let count = |word| rows.iter().filter(|row| row.cell(at) == word).count();
        let counts = ["passed", "failed", "not reached"].map(count);
        json!({ "name": it.name, "counts": counts })
    });
    // Seeds are random, so the lowest are a fair sample, which a stride through a grid is not.
    let mut sample = rows.clone();
    sample.sort_by_key(|row| row.seed);
    sample.truncate(SAMPLE);
    let values = || headings().filter(|(_, it)| matches!(it.role, Role::Varied | Role::Printed));
    let mut dispersions = campaign.base().campaign.vary.iter().map(|(_, it)| it.to_string());
    let columns = values().take(MOST_COLUMNS).map(|(at, heading)| {
        let mut column = distribution(heading, rows.iter().map(|row| (row.cell(at), row.status)));
        column["dispersion"] = dispersions.next().into();
        column["sample"] = sample.iter().map(|row| row.cell(at)).collect();
        column
    });
    let unmet = rows.iter().filter(|row| row.status != Status::Passed).take(LISTED);
    let brief = |row: &&Row| json!([row.run, row.status.name(), row.message]);
    json!({
        "identity": results.identity(),
        "counts": counts,
        "expectations": expectations.collect::<Json>(),
        "columns": columns.collect::<Json>(),
        "leftOut": values().count().saturating_sub(MOST_COLUMNS),
        "sample": sample.iter().map(|row| json!([row.run, row.status.name()])).collect::<Json>(),
        "unmet": unmet.map(brief).collect::<Json>(),
    })
}

fn distribution<'a>(
    heading: &Heading,
    cells: impl Iterator<Item = (&'a str, Status)> + Clone,
) -> Json {
    let number = |(cell, status): (&str, _)| Some((cell.parse::<f64>().ok()?, status));
    let numbers =
        cells.clone().filter_map(number).filter(|it| heading.is_numeric && it.0.is_finite());
    let mut numbers: Vec<_> = numbers.collect();
    numbers.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut column = match numbers.is_empty() {
        true => categories(cells.clone()),
        false => histogram(&numbers),
    };
    column["statistics"] = statistics(&numbers.iter().map(|it| it.0).collect::<Vec<_>>()).into();
    column["absent"] = (if numbers.is_empty() { 0 } else { cells.count() - numbers.len() }).into();
    (column["name"], column["unit"]) = (heading.name.clone().into(), heading.unit.clone().into());
    column
}

/// The most frequent texts, and the rest as one.
fn categories<'a>(cells: impl Iterator<Item = (&'a str, Status)>) -> Json {
    let mut tally = BTreeMap::<_, Counts>::new();
    for (cell, status) in cells {
        tally.entry(if cell.is_empty() { "(none)" } else { cell }).or_default()[status as usize] +=
            1;
    }
    let mut tally = Vec::from_iter(tally);
    if tally.len() > BINS {
        tally.sort_by_key(|(_, counts)| std::cmp::Reverse(counts.iter().sum::<u64>()));
        let rest = tally.split_off(BINS - 1);
        tally.push(("(other)", [0, 1, 2].map(|at| rest.iter().map(|it| it.1[at]).sum())));
    }
    json!({ "bins": tally, "width": null })
}

/// A bin for each value if there are few, and otherwise equal bins by their centres.
fn histogram(sorted: &[(f64, Status)]) -> Json {
    let (low, high) = (sorted[0].0, sorted[sorted.len() - 1].0);
    let most = BINS.min(sorted.len().isqrt() + 2);
    let (is_few, count) = (sorted.chunk_by(|a, b| a.0 == b.0).count() <= most, most as f64);
    // Whole numbers need whole bins, or some would hold more of them than others.
    let is_whole = sorted.iter().all(|it| it.0.fract() == 0.0);
    let (start, width, count) = match is_whole {
        true => (low - 0.5, ((high - low + 1.0) / count).ceil(), f64::INFINITY),
        false => (low, high / count - low / count, count),
    };
    let centre = |x: f64| match is_few {
        true => x,
        false => start + width * (((x - start) / width).floor().min(count - 1.0) + 0.5),
    };
    let bins = sorted.chunk_by(|a, b| centre(a.0) == centre(b.0)).map(|bin| {
        let count = |status| bin.iter().filter(|it| it.1 == status).count();
        json!([centre(bin[0].0), Status::ALL.map(count)])
    });
    json!({ "bins": bins.collect::<Json>(), "width": (!is_few).then_some(width) })
}

/// The deviation is that of a sample, and quantiles are interpolated linearly.
fn statistics(sorted: &[f64]) -> Option<Json> {
    let (&min, &max, count) = (sorted.first()?, sorted.last()?, sorted.len() as f64);
    let mean = min + sorted.iter().map(|x| (x - min) / count).sum::<f64>();
    let squares: f64 = sorted.iter().map(|x| (x - mean) * (x - mean)).sum();
    let quantile = |share: f64| {
        let at = share * (count - 1.0);
        let (below, above) = (sorted[at.floor() as usize], sorted[at.ceil() as usize]);
        below + (above - below) * at.fract()
    };
    Some(json!({
        "min": min, "5%": quantile(0.05), "median": quantile(0.5), "95%": quantile(0.95), "max": max,
        "mean": mean, "sigma": (squares / (count - 1.0)).sqrt(),
    }))
}
