//! Looks fitness up for a block of particles at a time.

use super::{Director, Landscape, Point};

/// Room for the look-ups of one block.
#[derive(Default)]
pub(crate) struct LookUps<const N: usize = 2> {
    points: Vec<Point<N>>,
    found: Vec<f64>,
}

/// So many particles stay in the first cache from one loop to the next.
pub(crate) const BLOCK: usize = 256;

impl<const N: usize> LookUps<N> {
    /// The fitness of each of these particles, which is −∞ for those that are not to look.
    #[inline(always)]
    pub fn make<'a>(
        &mut self,
        director: &Director<N>,
        ids: impl Iterator<Item = usize>,
        positions: impl Iterator<Item = &'a Point<N>>,
        landscape: &mut impl Landscape<N>,
    ) -> &[f64] {
        let (Self { points, found }, space) = (self, *director.space());
        points.clear();
        points.extend(positions.map(|position| space.query(position)));
        found.resize(points.len(), 0.0);
        if director.common_order().is_some() {
            landscape.at_each(points, found);
        } else {
            for ((point, id), fitness) in points.iter().zip(ids).zip(&mut *found) {
                *fitness = if director.order(id).looks { landscape.at(point) } else { f64::NEG_INFINITY };
            }
        }
        // This drops a NaN.
        found.iter_mut().for_each(|fitness| *fitness = fitness.max(f64::NEG_INFINITY));
        director.rule_out_near_pins(points, found);
        found
    }
}
