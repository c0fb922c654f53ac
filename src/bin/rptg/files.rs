//! Reads a file or standard input, never more than the limit allows.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use rptg::formats::{Dialect, decode};
use rptg::syntax::MAX_TEXT_BYTES;
use rptg::{Diagnostic, Refusal};

use crate::diagnostics;

pub struct Source {
    path: PathBuf,
    pub text: String,
}

impl Source {
    pub fn named(path: &Path) -> Self {
        Self { path: path.to_owned(), text: String::new() }
    }

    fn is_standard_input(&self) -> bool {
        self.path.as_os_str() == "-"
    }

    pub fn name(&self) -> String {
        if self.is_standard_input() { "<stdin>".to_owned() } else { self.path.display().to_string() }
    }

    /// The text of the `.q` file beside an UPPAAL model, if there is one and the model is not XML with queries of its own.
    pub fn queries(&self) -> Result<Option<String>, Refusal> {
        let mut file = Self::named(&self.path.with_extension("q"));
        let is_wanted = || match Dialect::of(&self.text) {
            Dialect::Xml => !self.text.contains("<formula"),
            dialect => dialect == Dialect::Xta,
        };
        if self.is_standard_input() || !file.path.is_file() || !is_wanted() {
            return Ok(None);
        }
        file.read().map(|()| Some(file.text))
    }

    pub fn read(&mut self) -> Result<(), Refusal> {
        // Enough for the longest text in UTF-16, and for seeing that an input is longer than that.
        const MOST_BYTES: u64 = 2 * MAX_TEXT_BYTES as u64 + 4;
        let mut bytes = Vec::new();
        let read = if self.is_standard_input() {
            io::stdin().take(MOST_BYTES).read_to_end(&mut bytes)
        } else {
            File::open(&self.path).and_then(|file| file.take(MOST_BYTES).read_to_end(&mut bytes))
        };
        read.map_err(|error| Diagnostic::general(format!("cannot read {}: {error}", self.name())))?;
        let decoded = decode(&bytes)?;
        self.text = decoded.text;
        diagnostics::show(self, decoded.warning.as_slice());
        Ok(())
    }
}
