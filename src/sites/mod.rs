//! Searches a world for sites, and reports what was found.

mod advice;
pub(crate) mod balance;
pub(crate) mod best_of;
pub(crate) mod compare;
mod describe;
mod function;
mod lazy;
mod outcome;
pub(crate) mod race;
mod report;
mod request;
mod routes;
mod search;
mod solver;
pub(crate) mod trace;
mod twin_sites;

pub use function::FunctionResult;
pub(crate) use function::MapLandscape;
pub(crate) use lazy::lazy_report;
pub use lazy::search_lazy;
#[cfg(feature = "app")]
pub(crate) use outcome::Outcome;
pub use report::{Optimum, Prize, Report, Route, RouteKind, Site, Team, TopUp};
pub(crate) use report::{percent, share_of};
pub(crate) use solver::{Solver, swarm_for};
