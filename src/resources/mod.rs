//! The kinds of resource, and where they lie.

mod kind;
mod painted;
mod place;
mod rule;
mod veins;

pub(crate) use kind::MAX_KINDS;
pub use kind::{Catalogue, Mark, ResourceSettings};
pub(crate) use painted::{Painted, paint, repaint};
pub(crate) use place::{Prospect, may_hold, place, prospects};
