//! The libFuzzer target. The variable `READER` names the reader to fuzz; see `scripts/fuzz`.

#![no_main]

mod exercise;

use std::sync::LazyLock;

static READER: LazyLock<fn(&[u8]) -> bool> = LazyLock::new(|| match std::env::var("READER").as_deref() {
    Ok("machine") => exercise::machine,
    Ok("strategy") => exercise::strategy,
    Ok("link") => exercise::link,
    // A game's format is told from its content, so the corpus decides which reader gets the work.
    _ => exercise::game,
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    READER(bytes);
});
