//! Generates terrain and natural resources, and lets a particle swarm find the best places to settle.
//!
//! ```
//! use terraswarm::{Scenario, World};
//!
//! let mut scenario = Scenario::default();
//! scenario.sites.count = 3;
//! for site in World::generate(&scenario)?.search()?.sites {
//!     println!("{} at {}, {} scores {}", site.biome, site.x, site.y, site.fitness);
//! }
//! # Ok::<(), terraswarm::Error>(())
//! ```
//!
//! A [`Scenario`] describes a [`World`], whose search gives a [`Report`]. [`swarm`] optimises any
//! function, and [`Layers`] generates terrain in any dimension. The `app` feature, on by default,
//! adds the Bevy plugins in the module `app`.

// Worlds and exports must have the same bits on every platform, so the float functions in clippy.toml are forbidden.
#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

#[cfg(feature = "app")]
#[allow(clippy::disallowed_methods, reason = "the window only shows worlds, and makes none")]
pub mod app;
mod board;
mod cancel;
#[doc(hidden)]
pub mod cli;
mod climate;
mod error;
mod export;
mod files;
mod fitness;
mod grid;
mod import;
mod noise;
mod parallel;
mod picture;
mod resources;
mod scenario;
mod schema;
mod seed;
pub mod settings;
mod shared;
mod simd;
mod sites;
mod sort;
pub mod swarm;
mod terrain;
mod travel;
mod water;
mod world;

pub use climate::Vegetation;
pub use error::{Error, Result};
pub use export::{Export, Format};
pub use files::memory::MemoryFolder;
pub use fitness::{Place, Term};
pub use grid::{Cell, Grid, Region};
pub use scenario::Scenario;
pub use seed::Seed;
pub use sites::{
    FunctionResult, Optimum, Prize, Report, Route, RouteKind, Site, Team, TopUp, balance::measures::Measures,
    search_lazy,
};
pub use terrain::{Biome, Cover};
pub use world::{Layers, World, heights};
