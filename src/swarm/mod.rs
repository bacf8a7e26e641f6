//! The optimiser: bounds and a function in, the best points out. It knows nothing of terrain.
//!
//! For a continuous function, choose the adaptive strategy, which needs no tuning. If the dimension
//! is known only at run time, or the function is evaluated elsewhere, use [`AdaptiveSwarm`].
//!
//! ```
//! use terraswarm::{settings::{Strategy, SwarmSettings}, swarm::{Space, Swarm}};
//!
//! let mut settings = SwarmSettings::default();
//! settings.strategy = Strategy::Adaptive;
//! let mut swarm = Swarm::new(Space::continuous([-5.0; 3], [5.0; 3]), &settings)?;
//! swarm.run(|point| -point.iter().map(|x| (x - 1.0) * (x - 1.0)).sum::<f64>());
//! assert!(swarm.best().is_some_and(|best| best.fitness > -1e-12));
//! # Ok::<(), terraswarm::Error>(())
//! ```

mod adaptive;
mod ask_and_tell;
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

pub use ask_and_tell::AdaptiveSwarm;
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
