//! What the landmass of the starts still lacks.

use super::crossing::Crossings;
use crate::{
    grid::{Cell, Grid, Region, Twins, squared_gap},
    swarm::SiteSettings,
    travel::Landmasses,
};
use std::collections::BTreeMap;

/// A start wants this much land, in squares of `sites.spacing`. On less, starts may just fit, but
/// only on the tips of the land, where they cannot be balanced.
const LAND_PER_START: f64 = 1.0;
/// An islet of less than this, in the same squares, is not worth a crossing of its own.
const LEAST_GAIN: f64 = 0.1;

pub(super) enum Need {
    /// A way to this landmass, which holds a pin or is a twin.
    Landmass(usize),
    /// More land, wherever it is.
    Room,
}

/// The starts that are wanted.
#[derive(Clone, PartialEq)]
pub(super) struct Starts {
    /// Their count, spacing and margin. In place of the pins it has one cell of each pinned
    /// landmass, so that dragging a pin about its landmass has no crossing built again.
    wanted: SiteSettings,
}

impl Starts {
    pub fn new(sites: &SiteSettings, landmasses: &Landmasses) -> Self {
        let mut pinned_landmasses = Vec::new();
        for landmass in sites.pinned.iter().filter_map(|&pin| landmasses.holding(pin)) {
            if !pinned_landmasses.contains(&landmass) {
                pinned_landmasses.push(landmass);
            }
        }
        let pinned = pinned_landmasses
            .into_iter()
            .map(|landmass| inner_cell(&landmasses.cells_of(&[landmass])))
            .collect();
        let &SiteSettings { count, spacing, edge_margin, .. } = sites;
        Self { wanted: SiteSettings { count, spacing, edge_margin, pinned, ..SiteSettings::default() } }
    }

    /// The landmass that the search will use, and what it lacks. It is `None` if it lacks nothing, or there is no land.
    pub fn next_need(&self, landmasses: &Landmasses, twins: &Twins) -> Option<(usize, Need)> {
        let inside = self.wanted.inside(twins.map);
        let mut pinned = self.wanted.pinned.iter().filter_map(|&cell| landmasses.holding(cell));
        let home = pinned.next().or_else(|| landmasses.largest_within(inside).first().copied())?;
        let land = landmasses.cells_of(&[home]);
        let cells: Vec<Cell> = twins.map.cells().filter(|&cell| land[cell]).collect();
        let twin_landmasses =
            (1..twins.count()).filter_map(|sector| landmasses.holding_twins_of(&cells, twins, sector));
        let apart = pinned.chain(twin_landmasses).find(|&other| other != home);
        let need =
            apart.map(Need::Landmass).or_else(|| (!self.have_room(&cells, twins)).then_some(Need::Room))?;
        Some((home, need))
    }

    /// Whether all starts fit on these cells, as sets of twins, with land to spare.
    fn have_room(&self, cells: &[Cell], twins: &Twins) -> bool {
        let inside = self.wanted.inside(twins.map);
        let count = self.wanted.count as usize;
        let mut starts: Vec<Cell> = Vec::new();
        for &cell in cells.iter().filter(|&&cell| inside.contains(cell)) {
            let is_apart = |other: Cell| self.wanted.keeps_apart(squared_gap(cell, other));
            if starts.iter().copied().all(is_apart) && twins.of(cell).skip(1).all(is_apart) {
                starts.extend(twins.of(cell));
            }
            if starts.len() >= count {
                return count == 1 || cells.len() as f64 >= count as f64 * LAND_PER_START * self.square();
            }
        }
        false
    }

    /// The landmass that adds the most land for the cost of its crossing.
    pub fn best_gain(&self, landmasses: &Landmasses, map: Region, crossings: &Crossings) -> Option<usize> {
        let mut areas: BTreeMap<usize, f64> = BTreeMap::new();
        for landmass in self.wanted.inside(map).cells().filter_map(|cell| landmasses.holding(cell)) {
            *areas.entry(landmass).or_default() += 1.0;
        }
        let worthwhile = areas.into_iter().filter(|&(_, area)| area >= LEAST_GAIN * self.square());
        let gains = worthwhile
            .filter_map(|(landmass, area)| Some((landmass, area / f64::from(crossings.cost_to(landmass)?))));
        gains.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(landmass, _)| landmass)
    }

    fn square(&self) -> f64 {
        self.wanted.spacing * self.wanted.spacing
    }
}

/// The middle of a landmass's longest run of cells in a row, which no work on its shores will cut off.
fn inner_cell(land: &Grid<bool>) -> Cell {
    let map = land.region();
    let mut longest = (0, map.origin);
    for ([mut x, y], row) in map.row_starts().zip(land.rows(map)) {
        for run in row.chunk_by(bool::eq) {
            let length = run.len() as i64;
            if run[0] {
                longest = longest.max((length, [x + length / 2, y]));
            }
            x += length;
        }
    }
    longest.1
}
