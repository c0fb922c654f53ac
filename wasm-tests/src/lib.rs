//! Tests of the WebAssembly build; they are in `tests/`.
