//! Pictures of functions and of surfaces. Floats begin here, where pixels do; pgfplots keeps exact coordinates.

mod brush;
mod coordinate;
mod draw;
mod draw_map;
mod figure;
mod labels;
mod map;
mod pgf_axis;
mod pgf_map;
mod pgfplots;
mod scale;
mod section;
mod series;

pub use brush::{Canvas, Frame, Palette, Picture, draw, svg};
pub use coordinate::{Coordinate, Window};
pub use figure::{Band, Figure, horizon};
pub use labels::{abridged, heads_and_tails};
pub use map::{Area, CostMap};
pub use pgf_map::pgfplots_map;
pub use pgfplots::pgfplots;
pub use scale::{Scale, ticks};
pub use section::{Border, Corner, Plane, Polygon, Section};
pub use series::{Emphasis, Series};
