//! Games in links: `#v1=` and the unpadded base64url of the raw deflate of the text.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};

use crate::syntax::{Diagnostic, MAX_TEXT_BYTES};

/// What follows `v1=`.
pub fn pack(text: &str) -> String {
    URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec(text.as_bytes(), 8))
}

/// The text of what follows `v1=`. It stops inflating at the limit on size.
pub fn unpack(payload: &str) -> Result<String, Diagnostic> {
    let damaged = || {
        Diagnostic::general("this link is damaged").with_hint("it may have been cut short; ask for it again")
    };
    let deflated = URL_SAFE_NO_PAD.decode(payload.trim_end_matches('=')).map_err(|_| damaged())?;
    let bytes =
        decompress_to_vec_with_limit(&deflated, MAX_TEXT_BYTES).map_err(|error| match error.status {
            TINFLStatus::HasMoreOutput => Diagnostic::over_limit(None, "16 MiB", "of text"),
            _ => damaged(),
        })?;
    String::from_utf8(bytes).map_err(|_| damaged())
}
