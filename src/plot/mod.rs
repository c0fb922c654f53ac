//! Pictures of functions and of surfaces. Floats begin here, where pixels do; pgfplots keeps exact coordinates.

mod brush;
mod draw;
mod figure;
mod map;
mod pgfplots;
mod section;

pub use brush::{Canvas, Frame, Palette, Picture, draw, svg};
pub use figure::{Band, Emphasis, Figure, Series, horizon};
pub use map::{Area, CostMap};
pub use pgfplots::{pgfplots, pgfplots_map};
pub use section::{Border, Corner, Plane, Polygon, Section};
