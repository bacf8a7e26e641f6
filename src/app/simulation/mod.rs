//! The world and the swarm, with nothing drawn.

pub(super) mod generation;
mod particles;
pub(super) mod playback;
mod race;
mod search;
mod swarm_run;
pub(super) mod tick;

pub use generation::{ActiveScenario, ActiveWorld, Generation, WorldFailed, WorldReady};
pub(super) use particles::SwarmIndex;
pub use particles::{Particle, PersonalBest, Position, Velocity};
pub use playback::{Playback, SearchCommand};
pub(super) use race::Race;
pub use search::Search;
pub(super) use swarm_run::SwarmRun;
