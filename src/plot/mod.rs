//! Pictures of functions. Floats begin here, where pixels do; pgfplots keeps exact coordinates.

mod draw;
mod figure;
mod pgfplots;

pub use draw::{Canvas, Frame, Palette, draw, svg};
pub use figure::{Band, Emphasis, Figure, Series, horizon};
pub use pgfplots::pgfplots;
