//! Who may come in.

use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::StatusCode;
use axum::http::header::{self, HeaderName, HeaderValue};
use axum::http::uri::Authority;
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use sha2::{Digest, Sha256};

use crate::control::Refusal;

/// The console may load only its own files, and no other page may frame it or learn its address.
const HEADERS: [(HeaderName, &str); 4] = [
    (
        header::CONTENT_SECURITY_POLICY,
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; \
         connect-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'none'",
    ),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::REFERRER_POLICY, "no-referrer"),
    (header::CACHE_CONTROL, "no-store"),
];

pub(super) async fn admit(State(token): State<Arc<str>>, request: Request, next: Next) -> Response {
    let mut response = match objection(&request, &token) {
        Some((status, why)) => Refusal::not_permitted(why).with_code(status).into_response(),
        None => next.run(request).await,
    };
    response
        .headers_mut()
        .extend(HEADERS.map(|(name, value)| (name, HeaderValue::from_static(value))));
    if response.status() == StatusCode::UNAUTHORIZED {
        response.headers_mut().insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
    }
    response
}

fn objection(request: &Request, token: &str) -> Option<(StatusCode, &'static str)> {
    let header = |name| request.headers().get(name).map(|value| value.to_str().unwrap_or_default());
    // Another name means that a web page has pointed its own at loopback. A tunnel may change the port.
    let host = header(header::HOST).unwrap_or_default();
    let is_loopback = |it: Authority| matches!(it.host(), "127.0.0.1" | "localhost" | "[::1]");
    if host.contains('@') || !host.parse().is_ok_and(is_loopback) {
        return Some((StatusCode::FORBIDDEN, "the Host must be 127.0.0.1 or localhost"));
    }
    if header(header::ORIGIN).is_some_and(|origin| origin.strip_prefix("http://") != Some(host)) {
        return Some((StatusCode::FORBIDDEN, "no other site may use this simulation"));
    }
    let bearer = header(header::AUTHORIZATION).and_then(|value| value.strip_prefix("Bearer "));
    let query = request
        .uri()
        .query()
        .unwrap_or_default()
        .split('&')
        .find_map(|it| it.strip_prefix("token="));
    // How long it takes to compare digests tells nothing about the token.
    let is_right =
        bearer.or(query).is_some_and(|given| Sha256::digest(given) == Sha256::digest(token));
    let is_api = request.uri().path().starts_with("/api");
    (is_api && !is_right)
        .then_some((StatusCode::UNAUTHORIZED, "give the token from the address that wasmp printed"))
}
