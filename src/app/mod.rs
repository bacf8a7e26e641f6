//! Bevy plugins: the simulation, its picture, and the workbench around them.
//!
//! [`WorldPlugin`] and [`SwarmPlugin`] need nothing but `MinimalPlugins`:
//!
//! ```
//! use bevy::prelude::*;
//! use terraswarm::app::{Playback, Search, SwarmPlugin, WorldPlugin};
//!
//! let mut app = App::new();
//! app.add_plugins((MinimalPlugins, WorldPlugin, SwarmPlugin));
//! app.world_mut().resource_mut::<Playback>().speed = 1000.0;
//! while app.world().get_resource::<Search>().and_then(Search::report).is_none() {
//!     app.update();
//! }
//! ```
//!
//! [`MapPlugin`] draws for a `Camera2d` of yours, at [`MapTransform`], what [`DisplayOptions`] asks for.
//! [`WorldReady`], [`WorldFailed`] and [`SearchFinished`] say when there is news, and [`Map`] answers
//! questions about cells. `examples/settlers.rs` is a small game on them.

// Each module uses only those before it in this order: `job`, `page` and `schedule`,
// `simulation`, `graphics`, `host`, `workbench`, `ui`, `plugins`, `pacing`, `launch`, `tab`.
mod graphics;
mod host;
mod job;
pub(crate) mod launch;
#[cfg(target_os = "macos")]
mod mac_menu;
mod pacing;
#[cfg(target_family = "wasm")]
mod page;
mod plugins;
mod schedule;
mod simulation;
#[cfg(target_family = "wasm")]
mod tab;
#[cfg(test)]
mod tests;
mod ui;
mod workbench;

pub use crate::picture::{Layer, Style};
pub use graphics::{DisplayOptions, MapCamera, MapTransform};
pub use host::{FoundSite, Map, ScenarioAsset, ScenarioAssetPlugin, ScenarioHandle, SearchFinished};
pub use plugins::{MapPlugin, SwarmPlugin, TerraswarmPlugins, WorkbenchPlugin, WorldPlugin};
pub use schedule::TerraswarmSet;
pub use simulation::{
    ActiveScenario, ActiveWorld, Generation, Particle, PersonalBest, Playback, Position, Search,
    SearchCommand, Velocity, WorldFailed, WorldReady,
};
// Only our own binary calls this.
#[cfg(target_family = "wasm")]
#[doc(hidden)]
pub use tab::run_in_page;
