//! What a misspelt name was meant to be.

/// The candidate that `wrong` is most likely a misspelling of, or the short form of.
pub fn closest<'a>(wrong: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Both bounds keep a report of many problems in a large model quick.
    const LONGEST: usize = 256;
    const MOST: usize = 5_000;
    let lower = (wrong.len() <= LONGEST).then(|| wrong.to_lowercase())?;
    let allowed = (lower.len() / 3).clamp(1, 5);
    let edits = |name: &str| {
        let is_near = name.len().abs_diff(lower.len()) <= allowed;
        is_near.then(|| strsim::osa_distance(&lower, name)).filter(|&edits| edits <= allowed)
    };
    let distance = |name: &str| {
        let name = name.to_lowercase();
        let short = if last(&name) == last(&lower) { Some(0) } else { edits(last(&name)) };
        edits(&name).or(short.map(|edits| allowed + 1 + edits))
    };
    let others = candidates.into_iter().filter(|&name| name != wrong).take(MOST);
    others.filter_map(|name| Some((distance(name)?, name))).min().map(|(_, name)| name)
}

/// A qualified name without its namespaces.
fn last(name: &str) -> &str {
    name.rsplit([':', '.']).next().unwrap_or(name)
}
