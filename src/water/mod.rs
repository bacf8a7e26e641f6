//! Where water goes, and what it does to the land.

mod basins;
mod descent;
mod drainage;
pub(crate) mod erosion;
mod lakes;
mod land_share;
mod rivers;
mod shores;
#[cfg(test)]
pub(crate) mod tests;

pub use erosion::ErosionSettings;
pub use lakes::LakeSettings;
pub(crate) use land_share::fit_land_share;
pub use rivers::RiverSettings;
pub(crate) use rivers::Rivers;
pub(crate) use shores::{ShoreSettings, add_lakes, find_shores};
