//! Getting about on foot: what a step costs, distances, roads and territories.

mod chart;
mod distance;
mod frontier;
mod grading;
mod landmass;
mod routes;
mod tariff;
pub(crate) mod territory;
#[cfg(test)]
mod tests;
mod walking;
mod way;

pub(crate) use landmass::Landmasses;
pub use walking::WalkingSettings;
pub(crate) use walking::{Ground, Walking};
