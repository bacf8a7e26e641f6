//! Getting about on foot: what a step costs, distances, roads and territories.
//!
//! [`dijkstra`] finds the distance to every cell, and `a_star` finds the way to one goal.

mod a_star;
pub(crate) mod dijkstra;
mod graded_roads;
mod landmass;
mod roads;
mod settings;
mod step_costs;
mod sweeps;
mod territory;
#[cfg(test)]
mod tests;
mod walking;
mod water_distance;

pub(crate) use a_star::Path;
pub(crate) use landmass::Landmasses;
pub use settings::{BiomeCosts, RoadStyle, WalkingSettings};
pub(crate) use step_costs::StepCosts;
pub(crate) use territory::{Territories, UNCLAIMED};
pub(crate) use walking::Walking;
