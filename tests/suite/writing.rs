//! What `convert` writes is valid in UPPAAL, or comes with a warning that says why not.
