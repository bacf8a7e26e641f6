//! What is painted on the world, and what it does to the land. docs/painting.md has the formulas.

mod blur;
mod footprint;
mod list;
mod sculpt;
mod shores;
mod stroke;
#[cfg(feature = "app")]
mod thinning;

pub use list::Strokes;
pub(crate) use sculpt::sculpt;
pub(crate) use shores::with_new_shores;
#[cfg(feature = "app")]
pub(crate) use stroke::RADII;
pub use stroke::{Stroke, Tool};
#[cfg(feature = "app")]
pub(crate) use thinning::ThinnedLine;
