//! Results as JUnit XML: a suite for each scenario, with a case for the run and each expectation.

use wasmp::script::Outcome;
use wasmp_kernel::printable;
use wasmp_xml::Node;

use super::Trial;
use crate::cli::{describe, run};

pub fn document(trials: &[Trial]) -> anyhow::Result<String> {
    let mut root = node("testsuites", [("name", "wasmp")], "");
    root.children = trials.iter().map(suite).collect();
    let cases: Vec<_> = root.children.iter().flat_map(|suite| suite.children.clone()).collect();
    count(&mut root, &cases);
    root.to_document().map_err(|problem| anyhow::anyhow!("{problem}"))
}

fn suite(trial: &Trial) -> Node {
    let (file, seconds) =
        (trial.file.to_string_lossy(), format!("{:.3}", trial.took.as_secs_f64()));
    let case = |name: &str, result: Option<Node>| Node {
        children: result.into_iter().collect(),
        ..node("testcase", [("classname", &file), ("name", name)], "")
    };
    let error = trial.error.as_ref().map(describe);
    let error = error
        .map(|text| node("error", [("message", text.lines().next().unwrap_or_default())], &text));
    let mut cases = vec![case("the run", error)];
    cases[0].set("time", &seconds);
    cases.extend(trial.verdicts.iter().map(|verdict| {
        let message = verdict.outcome.to_string();
        let result = match verdict.outcome {
            Outcome::Passed => None,
            Outcome::Skipped => Some(node("skipped", [("message", &message)], "")),
            _ => Some(node("failure", [("message", &message)], &run::complaint(verdict))),
        };
        case(&verdict.expectation.to_string(), result)
    }));
    let mut suite = node("testsuite", [("name", &file), ("time", &seconds)], "");
    count(&mut suite, &cases);
    suite.children = cases;
    suite.children.push(node("system-out", [], &trial.log.join("\n")));
    suite
}

fn count(parent: &mut Node, children: &[Node]) {
    let cases = children.iter().filter(|child| child.name == "testcase");
    parent.set("tests", cases.clone().count().to_string());
    for (attribute, result) in
        [("failures", "failure"), ("errors", "error"), ("skipped", "skipped")]
    {
        let results = cases.clone().flat_map(|case| &case.children);
        parent.set(attribute, results.filter(|it| it.name == result).count().to_string());
    }
}

fn node<const N: usize>(name: &str, attributes: [(&str, &str); N], text: &str) -> Node {
    // XML cannot hold control characters, or these two.
    let clean = |line: &str| printable(line).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    let mut node = Node::new(name);
    attributes.into_iter().for_each(|(name, value)| node.set(name, clean(value)));
    node.text = text.lines().map(clean).collect::<Vec<_>>().join("\n");
    node
}
