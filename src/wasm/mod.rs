//! The JavaScript interface: a thin shell over `api`. The page's build has its own exports instead.

mod bridge;
#[cfg(not(feature = "page"))]
pub mod package;
#[cfg(feature = "page")]
pub mod page;
