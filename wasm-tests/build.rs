//! Lists the cases of `tests/cases`, so that they can be compiled into the tests: a browser has no files.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let root = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("../tests/cases");
    println!("cargo::rerun-if-changed={}", root.display());
    let mut cases = String::new();
    for folder in root.read_dir()? {
        for file in folder?.path().read_dir()? {
            let game = file?.path();
            if game.extension().is_some_and(|extension| extension == "ptg") {
                cases +=
                    &format!("(include_str!({game:?}), include_str!({:?})),\n", game.with_extension("json"));
            }
        }
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("cases.rs"), format!("&[{cases}]"))?)
}
