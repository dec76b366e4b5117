//! A container drawn in rows of 32 bits.

use super::html::{Html, html};
use crate::model::Role;

const ROW: usize = 32;
const MOST_ROWS: usize = 40;
/// The size of one bit in the drawing, and the room for offsets.
const WIDTH: usize = 24;
const HEIGHT: usize = 28;
const LEFT: usize = 52;
const TOP: usize = 18;

/// An entry whose offset is fixed.
pub(super) struct Span {
    pub(super) name: String,
    pub(super) start: usize,
    /// Its size, if that is fixed too.
    pub(super) bits: Option<usize>,
    pub(super) role: Role,
}

pub(super) fn draw(spans: &[Span]) -> Html {
    let mut drawing: Html = (0..ROW)
        .map(|bit| {
            html!(
                "<text class=\"scale\" x=\"{}\" y=\"12\">{}</text>",
                LEFT + bit * WIDTH + WIDTH / 2,
                bit
            )
        })
        .collect();
    let mut rows = 0;
    'spans: for span in spans {
        let (mut at, end) = (span.start, span.start + span.bits.unwrap_or(ROW - span.start % ROW));
        while at < end {
            if at.is_multiple_of(ROW) {
                let label = if rows < MOST_ROWS { at.to_string() } else { "…".into() };
                drawing.extend([html!(
                    "<text class=\"scale\" x=\"{}\" y=\"{}\">{}</text>",
                    LEFT / 2,
                    TOP + rows * HEIGHT + 18,
                    label
                )]);
                rows += 1;
            }
            if rows > MOST_ROWS {
                break 'spans;
            }
            // The whole rows of a long entry are drawn as one.
            let whole = if at.is_multiple_of(ROW) { (end - at) / ROW * ROW } else { 0 };
            let bits = if whole > 2 * ROW { whole } else { (end - at).min(ROW - at % ROW) };
            drawing.extend([cell(span, at % ROW, rows - 1, bits)]);
            at += bits;
        }
    }
    let (width, height) = (LEFT + ROW * WIDTH + 1, TOP + rows * HEIGHT + 1);
    match rows {
        0 => Html::default(),
        _ => html!(
            "<div class=\"wide\"><svg class=\"bits\" role=\"img\" aria-label=\"Bit layout\" width=\"{}\" height=\"{}\">{}</svg></div>",
            width,
            height,
            drawing
        ),
    }
}

fn cell(span: &Span, column: usize, row: usize, bits: usize) -> Html {
    let class = match (&span.role, span.bits) {
        (_, None) => "varies",
        (Role::Padding, _) => "padding",
        (Role::Plain, _) => "plain",
        _ => "computed",
    };
    let name = span.name.rsplit('.').next().unwrap_or_default();
    let label = match span.bits {
        Some(all) if bits > ROW => format!("{name} ({all} bits)"),
        Some(_) => name.into(),
        None => format!("{name} …"),
    };
    let (x, y, width) = (LEFT + column * WIDTH, TOP + row * HEIGHT, bits.min(ROW) * WIDTH);
    let fits = (width - 3) * 10 / 67;
    let label = if label.chars().count() > fits {
        label.chars().take(fits - 1).chain(['…']).collect()
    } else {
        label
    };
    html!(
        "<g><title>{}</title><rect class=\"{}\" x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\"/><text x=\"{}\" y=\"{}\">{}</text></g>",
        span.name,
        class,
        x,
        y,
        width,
        HEIGHT,
        x + width / 2,
        y + 18,
        label
    )
}
