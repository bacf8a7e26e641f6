//! Which start each cell is nearest to on foot.

use super::step_costs::StepCosts;
use crate::grid::{Cell, Grid, STEPS};
use std::collections::BTreeMap;

/// The owner of water, and of land that no start reaches.
pub(crate) const UNCLAIMED: u16 = u16::MAX;

/// A map divided among starts. The grids reach one cell past the land that was walked.
pub(crate) struct Territories {
    /// Each cell's nearest start, as an index into the starts, or [`UNCLAIMED`].
    pub owner: Grid<u16>,
    /// The walk from that start.
    pub walk: Grid<f32>,
}

/// Where two territories meet.
#[derive(Clone, Copy)]
pub(crate) struct Border {
    /// The shortest walk from one start to the other that stays in their two territories.
    pub walk: f32,
    /// The number of cell sides that the territories share. It is 0 if they meet only at corners.
    pub sides: u32,
}

impl StepCosts {
    /// Walks out from all starts at once, as far as `limit`. A start where nobody can walk gets nothing.
    pub fn territories(&self, starts: &[Cell], limit: f32) -> Territories {
        let region = self.region();
        let mut owner = vec![UNCLAIMED; region.count()];
        // Only a walk within the limit improves on this.
        let mut walk = vec![limit.next_up(); region.count()];
        let mut sources = Vec::new();
        for (start, &cell) in (0..).zip(starts).filter(|(_, cell)| self.is_walkable(**cell)) {
            owner[region.index_of(cell)] = start;
            sources.push(region.index_of(cell));
        }
        self.spread(&mut walk, sources.into_iter(), |from, to| owner[to] = owner[from]);
        Territories { owner: Grid::new(region, owner), walk: Grid::new(region, walk) }
    }

    /// The border of each pair of starts whose territories touch. The lower index comes first.
    pub fn borders(&self, territories: &Territories) -> BTreeMap<[u16; 2], Border> {
        let owner = territories.owner.values();
        let walk = territories.walk.values();
        let mut borders = BTreeMap::new();
        for (index, &ours) in owner.iter().enumerate().filter(|(_, ours)| **ours != UNCLAIMED) {
            // The later half of the directions meets each pair of neighbours once.
            for direction in 4..8 {
                let next = self.strides.follow(index, direction);
                let theirs = owner[next];
                if theirs == ours || theirs == UNCLAIMED {
                    continue;
                }
                // The other start's walk has already paid for stepping into that cell.
                let step = self.step(index, direction) - self.entry_cost(next);
                if step.is_finite() {
                    let pair = [ours.min(theirs), ours.max(theirs)];
                    let border = borders.entry(pair).or_insert(Border { walk: f32::INFINITY, sides: 0 });
                    border.walk = border.walk.min(walk[index] + step + walk[next]);
                    border.sides += u32::from(STEPS[usize::from(direction)].contains(&0));
                }
            }
        }
        borders
    }
}

impl Territories {
    /// Each claimed cell, with its owner and its walk from that owner.
    pub fn claims(&self) -> impl Iterator<Item = (Cell, usize, f32)> {
        let cells = self.owner.region().cells().zip(self.owner.values()).zip(self.walk.values());
        cells
            .filter(|((_, owner), _)| **owner != UNCLAIMED)
            .map(|((cell, &owner), &walk)| (cell, owner.into(), walk))
    }
}
