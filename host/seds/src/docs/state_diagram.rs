//! A state machine drawn as a column of states.
//!
//! Transitions that lead down run in lanes on the right, and those that lead up on the left. Each
//! leaves its state on a line of its own, which bears its name, so no label can hide another.

use std::collections::VecDeque;

use super::html::{Html, html};
use crate::model::{StateKind, StateMachine, Transition};

const LINE: usize = 22;
const GAP: usize = 26;
const LANE: usize = 16;
const LETTER: usize = 7;

/// The transitions on one side of the column.
#[derive(Default)]
struct Side<'a> {
    /// Each with its lane, and the line of each of its two states that it uses.
    edges: Vec<(&'a Transition, usize, [usize; 2])>,
    lines: Vec<usize>,
    lanes: usize,
    /// The room for names between the column and the first lane.
    margin: usize,
}

pub(super) fn draw(machine: &StateMachine) -> Html {
    let order = breadth_first(machine);
    let mut rank = vec![0; order.len()];
    order.iter().enumerate().for_each(|(position, &state)| rank[state] = position);
    let [left, right] = [false, true].map(|is_right| {
        let here = |it: &&Transition| (rank[it.to] >= rank[it.from]) == is_right;
        side(machine.transitions.iter().filter(here).collect(), &rank)
    });
    let width =
        machine.states.iter().map(|it| it.about.name.chars().count()).max().unwrap_or(0) * 8 + 40;
    let x = left.margin + left.lanes * LANE + 4;

    let (mut tops, mut bottom, mut drawing) = (vec![0; order.len()], GAP + 8, Html::default());
    for &index in &order {
        let state = &machine.states[index];
        let height = (left.lines[index].max(right.lines[index]).max(1) + 1) * LINE;
        let class = match state.kind {
            StateKind::Entry => "entry",
            StateKind::Ordinary => "plain",
            StateKind::Exit => "exit",
        };
        drawing.extend([html!(
            "<rect class=\"{}\" x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\" rx=\"10\"/><text class=\"state\" x=\"{}\" y=\"{}\">{}</text>",
            class, x, bottom, width, height, x + width / 2, bottom + height / 2 + 4, state.about.name
        )]);
        tops[index] = bottom;
        bottom += height + GAP;
    }
    drawing.extend([html!(
        "<circle cx=\"{0}\" cy=\"8\" r=\"6\"/><path d=\"M{0} 8V{1}\"/><path class=\"head\" d=\"M{0} {1}l-4 -8h8z\"/>",
        x + width / 2, GAP + 8
    )]);
    for (side, edge, outward, anchor) in [(&left, x, -1, "end"), (&right, x + width, 1, "start")] {
        let out = |distance: usize| edge as isize + outward * distance as isize;
        for &(transition, lane, [leaves, arrives]) in &side.edges {
            let (from, to) =
                (tops[transition.from] + leaves * LINE, tops[transition.to] + arrives * LINE);
            let turn =
                if transition.from == transition.to { 18 } else { side.margin + lane * LANE };
            let (text, rise) = if transition.from == transition.to { (24, 9) } else { (12, -4) };
            let to = if transition.from == transition.to { from + 10 } else { to };
            drawing.extend([html!(
                "<path d=\"M{0} {1}H{2}V{3}H{0}\"/><path class=\"head\" d=\"M{0} {3}l{4} -4v8z\"/><text x=\"{5}\" y=\"{6}\" style=\"text-anchor:{7}\">{8}</text>",
                edge, from, out(turn), to, outward * 8, out(text), from as isize + rise, anchor, transition.about.name
            )]);
        }
    }
    let all = x + width + right.margin + right.lanes * LANE + 4;
    html!(
        "<div class=\"wide\"><svg class=\"states\" role=\"img\" aria-label=\"State diagram\" width=\"{}\" height=\"{}\">{}</svg></div>",
        all,
        bottom - GAP + 4,
        drawing
    )
}

fn side<'a>(mut transitions: Vec<&'a Transition>, rank: &[usize]) -> Side<'a> {
    let span = |it: &Transition| (rank[it.from].min(rank[it.to]), rank[it.from].max(rank[it.to]));
    // Short ones take the inner lanes, and so are crossed least.
    transitions.sort_by_key(|it| span(it).1 - span(it).0);
    let longest = transitions.iter().map(|it| it.about.name.chars().count()).max();
    let margin = longest.map_or(0, |letters| letters * LETTER + 32);
    let mut side = Side { lines: vec![0; rank.len()], margin, ..Side::default() };
    let mut free_from = vec![0; rank.len()];
    for &transition in &transitions {
        let (top, bottom) = span(transition);
        let lane = free_from[top..=bottom].iter().copied().max().unwrap_or(0);
        if top < bottom {
            free_from[top..=bottom].fill(lane + 1);
            side.lanes = side.lanes.max(lane + 1);
        }
        side.edges.push((transition, lane, [0; 2]));
    }
    // At each state: those from above, inner first; then its own loops; then those to below, outer first.
    let mut ends: Vec<_> = (0..transitions.len()).flat_map(|edge| [(edge, 0), (edge, 1)]).collect();
    ends.retain(|&(edge, end)| end == 0 || transitions[edge].from != transitions[edge].to);
    let states = |edge: usize| [transitions[edge].from, transitions[edge].to];
    ends.sort_by_key(|&(edge, end)| {
        let way = rank[states(edge)[1 - end]].cmp(&rank[states(edge)[end]]);
        (way, -(way as isize) * side.edges[edge].1 as isize)
    });
    for (edge, end) in ends {
        side.lines[states(edge)[end]] += 1;
        side.edges[edge].2[end] = side.lines[states(edge)[end]];
    }
    side
}

/// The states in the order in which they are reached, and then those that never are.
fn breadth_first(machine: &StateMachine) -> Vec<usize> {
    let (mut order, mut seen) = (Vec::new(), vec![false; machine.states.len()]);
    let mut waiting = VecDeque::from([machine.start]);
    while let Some(state) = waiting.pop_front().or_else(|| seen.iter().position(|seen| !seen)) {
        if !std::mem::replace(&mut seen[state], true) {
            order.push(state);
            waiting
                .extend(machine.transitions.iter().filter(|it| it.from == state).map(|it| it.to));
        }
    }
    order
}
