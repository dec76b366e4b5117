//! The console's files, which are the same for every simulation and so need no token.

use std::path::Path;

use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use axum::{Router, extract};
use include_dir::{Dir, include_dir};

use crate::plotly;

static CONSOLE: Dir = include_dir!("$CARGO_MANIFEST_DIR/console");

pub(super) fn routes<S: Clone + Send + Sync + 'static>() -> Router<S> {
    Router::new()
        .route("/", get(async || file("index.html")))
        .route("/{*path}", get(async |path: extract::Path<String>| file(&path)))
}

fn file(path: &str) -> Response {
    let contents = match path {
        "plotly.js" => Some(plotly::script().as_bytes()),
        _ => CONSOLE.get_file(path).map(|file| file.contents()),
    };
    match media_type(path).zip(contents) {
        Some((kind, contents)) => ([(header::CONTENT_TYPE, kind)], contents).into_response(),
        None => StatusCode::NOT_FOUND.into_response(),
    }
}

fn media_type(path: &str) -> Option<&'static str> {
    Some(match Path::new(path).extension()?.to_str()? {
        "html" => "text/html; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "js" => "text/javascript; charset=utf-8",
        "svg" => "image/svg+xml",
        _ => return None,
    })
}
