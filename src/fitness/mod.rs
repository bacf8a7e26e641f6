//! What a place is worth as a site, and the test functions that can be searched in place of land.

mod facts;
mod function;
mod scan;
mod settings;
mod stock;
mod sum;
mod terms;

pub(crate) use facts::Facts;
pub use facts::Place;
pub(crate) use function::Formula;
pub use function::TestFunction;
pub(crate) use scan::scan;
pub use settings::{BiomeValues, FitnessSettings, VegetationValues};
pub(crate) use stock::stock;
pub(crate) use sum::{Fitness, SharedTerm, keep_out};
pub use terms::Term;
