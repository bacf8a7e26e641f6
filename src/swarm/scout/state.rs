//! What the director tells the scout strategy in each iteration.

use crate::swarm::{Particle, SiteSettings};

/// The state of a search after an iteration's look-ups.
pub(in crate::swarm) struct SearchState<'a, const N: usize> {
    pub particles: &'a [Particle<N>],
    /// The number of look-ups that may still be made.
    pub budget_left: u64,
    /// The sites to find. Their `count` leaves out the pinned ones.
    pub wanted: &'a SiteSettings,
}
