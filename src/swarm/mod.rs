//! The optimiser: bounds and a function in, the best points out. It knows nothing of terrain.
//!
//! ```
//! use terraswarm::{settings::SwarmSettings, swarm::{Space, Swarm}};
//!
//! let space = Space::continuous([-5.0; 3], [5.0; 3]);
//! let mut swarm = Swarm::new(space, &SwarmSettings::default())?;
//! swarm.run(|point| -point.iter().map(|x| (x - 1.0) * (x - 1.0)).sum::<f64>());
//! assert!(swarm.best().is_some_and(|best| best.fitness > -1e-4));
//! # Ok::<(), terraswarm::Error>(())
//! ```

mod coefficients;
mod director;
mod guide;
mod landscape;
mod motion;
mod particle;
mod pins;
mod progress;
mod random;
mod scout;
mod search;
mod selection;
pub(crate) mod settings;
pub(crate) mod site_settings;
mod space;
mod spacing;
mod topology;

pub(crate) use coefficients::Coefficients;
pub(crate) use director::{Director, LookUps};
pub(crate) use guide::{Guide, Turn};
pub(crate) use landscape::{BLOCK, Landscape};
pub(crate) use motion::part_way;
pub(crate) use particle::{Order, Particle, remember};
pub(crate) use pins::pins;
pub(crate) use progress::Phase;
pub use progress::Stop;
pub use search::Swarm;
pub(crate) use selection::spread;
pub(crate) use settings::{Boundary, InertiaMode, Strategy, SwarmSettings, Topology};
pub(crate) use site_settings::{Objective, SiteSettings};
pub(crate) use space::{Point, squared_distance};
pub use space::{Sample, Space};
#[cfg(feature = "app")]
pub(crate) use {coefficients::pull_limit, topology::Link};
