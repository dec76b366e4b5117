//! Markup in which text from a sheet stays text.

use std::borrow::Cow;

/// Markup. The only ways to make it are a template of our own and escaping.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Html(String);

/// As `format!`, but each argument is escaped unless it is markup already.
macro_rules! html {
    ($template:literal $(, $argument:expr)* $(,)?) => {
        $crate::docs::html::Html::from_template(format!(
            $template $(, $crate::docs::html::Part::markup(&$argument))*
        ))
    };
}
pub(super) use html;

impl Html {
    pub(super) fn trusted(markup: &'static str) -> Self {
        Self(markup.into())
    }

    /// For [`html!`] alone.
    pub(super) fn from_template(markup: String) -> Self {
        Self(markup)
    }
}

pub(super) trait Part {
    fn markup(&self) -> Cow<'_, str>;
}

impl Part for Html {
    fn markup(&self) -> Cow<'_, str> {
        Cow::Borrowed(&self.0)
    }
}

impl<T: std::fmt::Display> Part for T {
    fn markup(&self) -> Cow<'_, str> {
        let text = self.to_string().replace('&', "&amp;").replace('<', "&lt;");
        text.replace('>', "&gt;").replace('"', "&quot;").into()
    }
}

impl Extend<Html> for Html {
    fn extend<I: IntoIterator<Item = Html>>(&mut self, parts: I) {
        self.0.extend(parts.into_iter().map(|part| part.0));
    }
}

impl FromIterator<Html> for Html {
    fn from_iter<I: IntoIterator<Item = Html>>(parts: I) -> Self {
        Self(parts.into_iter().map(|part| part.0).collect())
    }
}

impl From<Html> for String {
    fn from(html: Html) -> Self {
        html.0
    }
}

/// A table without its empty columns, or nothing if it has no rows.
pub(super) fn table<const N: usize>(
    headings: [&str; N],
    rows: impl IntoIterator<Item = [Html; N]>,
) -> Html {
    let rows: Vec<_> = rows.into_iter().collect();
    let used: Vec<_> =
        (0..N).filter(|&column| rows.iter().any(|row| !row[column].0.is_empty())).collect();
    let head: Html = used.iter().map(|&column| html!("<th>{}</th>", headings[column])).collect();
    let row = |row: &[Html; N]| {
        html!(
            "<tr>{}</tr>\n",
            used.iter().map(|&column| html!("<td>{}</td>", row[column])).collect::<Html>()
        )
    };
    match used.is_empty() {
        true => Html::default(),
        false => html!(
            "<div class=\"wide\"><table><tr>{}</tr>\n{}</table></div>",
            head,
            rows.iter().map(row).collect::<Html>()
        ),
    }
}

/// Plain words, in which what is between backticks is code.
pub(super) fn quoted(text: &str) -> Html {
    let part = |(index, part)| {
        if index % 2 == 1 { html!("<code>{}</code>", part) } else { html!("{}", part) }
    };
    text.split('`').enumerate().map(part).collect()
}
