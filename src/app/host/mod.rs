//! What a game needs in order to build on the plugins.

mod asset;
mod map;
pub(super) mod sites;
mod territories;

pub use asset::{ScenarioAsset, ScenarioAssetPlugin, ScenarioHandle};
pub use map::Map;
pub use sites::{FoundSite, SearchFinished};
