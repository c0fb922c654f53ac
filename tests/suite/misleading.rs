//! Answers whose first line could leave a false belief.
