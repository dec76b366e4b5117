//! plotly.js, which draws the plots of the console and of reports with no network.

use std::sync::LazyLock;

/// The text of `plotly.min.js`. It holds no `</script>`, so a page can embed it as it is.
pub(crate) fn script() -> &'static str {
    // The crate gives it only as the first of two script elements; the other is MathJax.
    static SCRIPT: LazyLock<String> = LazyLock::new(|| {
        let elements = ::plotly::Plot::offline_js_sources();
        let first = elements.split_once('>').and_then(|(_, rest)| rest.split_once("</script>"));
        first.expect("plotly embeds its script in an element").0.to_owned()
    });
    &SCRIPT
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_script_is_all_of_plotly_and_nothing_else() {
        let script = super::script();
        assert!(script.starts_with("/**\n* plotly.js v"));
        assert!(script.trim_end().ends_with("}));"));
    }
}
