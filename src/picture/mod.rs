//! Paints a world. The window, `map.png`, the glTF texture and recordings all use this one painter.
//!
//! A [`Painter`] holds what is worked out once for a world and a [`Style`]. It paints a chunk at a
//! time, in the order that `compose` gives. [`marks`] describes a search as shapes to draw on top.

mod atlas;
pub(crate) mod board;
mod canvas;
mod chunk;
mod colours;
mod compose;
pub(crate) mod contours;
mod deposits;
mod features;
mod grain;
mod ground;
pub(crate) mod marks;
pub(crate) mod mesh;
mod painter;
mod palette;
#[cfg(any(feature = "app", test))]
pub(crate) mod quadtree;
mod rivers;
mod scenery;
mod shapes;
mod style;
#[cfg(feature = "app")]
mod surroundings;
pub(crate) mod territory;
#[cfg(test)]
mod tests;
pub(crate) mod tileset;
mod zoom;

pub(crate) use painter::Painter;
pub use palette::Layer;
pub(crate) use shapes::draw_shapes;
pub use style::Style;
pub(crate) use zoom::Zoom;
#[cfg(feature = "app")]
pub(crate) use {
    atlas::{river_colour, vegetation_colour},
    palette::{BACKDROP, NO_VALUE},
};
