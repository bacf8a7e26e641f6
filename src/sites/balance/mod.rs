//! Balanced starts: whole layouts whose starts have equal land, resources and room, measured on foot.
//!
//! A [`problem`] turns the map into candidates on a coarse graph. The [`balancer`] then moves a flock
//! for each start, to lower the cost that the [`method`] gives a layout. When it has ended, [`result`]
//! measures the layout cell by cell, and changes the resources as the scenario asks.
//!
//! On a board the same search runs over tiles: [`board_problem`] makes its graph, and [`board_census`] measures.

mod balancer;
mod blocks;
mod board_census;
mod board_problem;
mod cache;
mod candidate;
mod census;
mod cluster;
mod coarse_land;
mod copies;
mod corrections;
mod deal;
mod estimate;
mod flock;
mod graph;
pub(crate) mod measures;
mod method;
mod peaks;
mod prizes;
mod problem;
mod result;
mod schedule;
mod setup;
mod shortfall;
mod shortlist;
mod sketch;
mod teams;
mod top_up;
mod weighted;

pub(crate) use balancer::Balancer;
pub(super) use board_census::with_board;
pub(super) use board_problem::pinned_tiles;
pub(crate) use cache::SearchCache;
pub(super) use result::{territories, with_balance, with_result};
pub(super) use shortfall::too_few;

/// In a map of territories, the owner of water and of land that no start can reach.
pub(crate) const NOBODY: u8 = u8::MAX;
