//! The land for the starts, the cells on it that are worth trying, and a first layout.
//!
//! Each method chooses its own cells. This file has what they share.

use crate::{
    grid::{Cell, Grid, Twins, squared_gap},
    swarm::SiteSettings,
    travel::Landmasses,
    world::World,
};

/// The smaller landmasses are tried only if the larger cannot hold every start.
const LANDMASSES_TRIED: usize = 4;

/// The cells that a search will try. On a symmetric map each is followed by its twins.
pub(super) struct Shortlist {
    /// The land that the starts share.
    pub land: Grid<bool>,
    /// The first layout, which begins with the pins, and then the other cells.
    pub cells: Vec<Cell>,
    /// How many starts the first layout has. It is fewer than were asked for if no more fit.
    pub count: usize,
    /// The fitness of a good site, against which a candidate's is judged.
    pub good_fitness: f32,
}

impl Shortlist {
    /// The list that `choose_cells` makes for the largest landmass that holds every start, or else for
    /// the one that holds the most. It is `None` if no cell can be a start.
    pub fn new(world: &World, choose_cells: fn(&World, Grid<bool>) -> Self) -> Option<Self> {
        let wanted = &world.scenario().sites;
        let twins = world.twins();
        let landmasses = Landmasses::new(&world.walking);
        let choices = match wanted.pinned.first() {
            Some(&pin) => landmasses.holding(pin).into_iter().collect(),
            None => landmasses.largest_within(wanted.inside(world.region())),
        };
        let mut best: Option<Self> = None;
        for landmass in choices.into_iter().take(LANDMASSES_TRIED * twins.count()) {
            let list = choose_cells(world, land_with_twins(&landmasses, landmass, twins));
            if list.count == wanted.count as usize {
                return Some(list);
            }
            if list.count > best.as_ref().map_or(0, |best| best.count) {
                best = Some(list);
            }
        }
        best
    }
}

/// The cells of a landmass and of its twins. One that reaches all round the centre is its own twin.
fn land_with_twins(landmasses: &Landmasses, landmass: usize, twins: &Twins) -> Grid<bool> {
    let land = landmasses.cells_of(&[landmass]);
    if twins.count() == 1 {
        return land;
    }
    let cells: Vec<Cell> = land.region().cells().filter(|&cell| land[cell]).collect();
    let twin_in = |sector: usize| landmasses.holding_twins_of(&cells, twins, sector);
    landmasses.cells_of(&(0..twins.count()).filter_map(twin_in).collect::<Vec<_>>())
}

/// Builds layouts that keep the spacing, to start a search from.
pub(super) struct FirstLayouts<'a> {
    wanted: &'a SiteSettings,
    twins: &'a Twins,
    pins: Vec<Cell>,
}

impl<'a> FirstLayouts<'a> {
    /// Every layout begins with `pins`, which include their twins.
    pub fn new(wanted: &'a SiteSettings, twins: &'a Twins, pins: Vec<Cell>) -> Self {
        Self { wanted, twins, pins }
    }

    /// The layout with the most starts. It prefers `good` cells that are far apart, then `ranked` ones,
    /// and last packs the starts tightly by taking the cells in the order of the map's rows.
    pub fn fullest(&self, good: &[Cell], ranked: &[Cell], in_rows: &[Cell]) -> Vec<Cell> {
        let attempts = [self.far_apart(good), self.far_apart(ranked), self.first_that_fit(in_rows)];
        attempts.into_iter().rev().max_by_key(Vec::len).unwrap_or_default()
    }

    /// Takes each cell in turn that keeps the spacing.
    pub fn first_that_fit(&self, cells: &[Cell]) -> Vec<Cell> {
        let wanted = self.wanted;
        let mut layout = self.pins.clone();
        for &cell in cells {
            if layout.len() < wanted.count as usize
                && wanted.keeps_apart(self.squared_clearance(cell, &layout))
            {
                layout.extend(self.twins.of(cell));
            }
        }
        layout
    }

    /// Adds the cell that is furthest from every start, again and again.
    fn far_apart(&self, cells: &[Cell]) -> Vec<Cell> {
        let wanted = self.wanted;
        let mut layout = self.pins.clone();
        let mut clearances: Vec<i64> =
            cells.iter().map(|&cell| self.squared_clearance(cell, &layout)).collect();
        while layout.len() < wanted.count as usize {
            let furthest = clearances.iter().zip(cells).rev().max_by_key(|(clearance, _)| **clearance);
            let Some((_, &chosen)) = furthest.filter(|(clearance, _)| wanted.keeps_apart(**clearance)) else {
                break;
            };
            let added: Vec<Cell> = self.twins.of(chosen).collect();
            for (clearance, &cell) in clearances.iter_mut().zip(cells) {
                *clearance = self.squared_clearance(cell, &added).min(*clearance);
            }
            layout.extend(added);
        }
        layout
    }

    /// The squared distance from a cell or its twins to the nearest of `starts`.
    fn squared_clearance(&self, cell: Cell, starts: &[Cell]) -> i64 {
        let gaps =
            self.twins.of(cell).flat_map(|twin| starts.iter().map(move |&start| squared_gap(start, twin)));
        gaps.min().unwrap_or(i64::MAX)
    }
}
