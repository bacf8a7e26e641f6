//! The landmass for the starts, the cells on it that are worth trying, and a first layout.

use super::{blocks::best_in_blocks, graph::block_side};
use crate::{
    grid::{Cell, Grid, Region, squared_gap},
    swarm::SiteSettings,
    travel::Landmasses,
    world::World,
};

/// A site is good if it has this share of the worst one that `total` would pick.
pub(super) const GOOD: f32 = 0.51;
/// Cells with this share of a good one are tried too, but fewer of them.
const PASSABLE: f32 = 0.7;
/// The smaller ones are tried only if the larger cannot hold every start.
const LANDMASSES_TRIED: usize = 4;

pub(super) struct Shortlist {
    pub land: Grid<bool>,
    /// The first layout, pins first, and then the other cells.
    pub cells: Vec<Cell>,
    /// How many starts fit.
    pub count: usize,
    /// The fitness that [`GOOD`] is a share of.
    pub standard: f32,
}

impl Shortlist {
    /// `None` if no cell inside the margin can be a site.
    pub fn new(world: &World) -> Option<Self> {
        let (map, wanted) = (world.region(), &world.scenario().sites);
        let inside = wanted.inside(map);
        let landmasses = Landmasses::new(&world.layers.terrain.biome, map);
        let choices = match wanted.pinned.first() {
            Some(&pin) => landmasses.holding(pin).into_iter().collect(),
            None => landmasses.largest_within(inside),
        };
        let mut best: Option<Self> = None;
        for landmass in choices.into_iter().take(LANDMASSES_TRIED) {
            let list = Self::on(world, landmasses.cells_of(landmass), inside);
            if list.count == wanted.count as usize {
                return Some(list);
            }
            if list.count > best.as_ref().map_or(0, |best| best.count) {
                best = Some(list);
            }
        }
        best
    }

    fn on(world: &World, land: Grid<bool>, inside: Region) -> Self {
        let (wanted, fitness) = (&world.scenario().sites, world.fitness());
        let peaks = |side: usize, floor: f32| {
            best_in_blocks(inside, side, |cell, _| {
                Some(fitness[cell]).filter(|&found| land[cell] && found > floor)
            })
        };
        let block = block_side(&land, wanted.count as usize);
        let mut side = block.div_ceil(2);
        let in_rows = peaks(side, f32::NEG_INFINITY);
        let mut ranked = in_rows.clone();
        ranked.sort_by(|&a, &b| fitness[b].total_cmp(&fitness[a]));
        let standard = first_that_fit(&[], &ranked, wanted).last().map_or(0.0, |&cell| fitness[cell]);
        let floor = if standard > 0.0 { GOOD * standard } else { f32::NEG_INFINITY };
        let mut good: Vec<Cell> = ranked.iter().copied().filter(|&cell| fitness[cell] > floor).collect();

        let pins = &wanted.pinned;
        let attempts = [
            far_apart(pins, &good, wanted),
            far_apart(pins, &ranked, wanted),
            first_that_fit(pins, &in_rows, wanted),
        ];
        let layout = attempts.into_iter().rev().max_by_key(Vec::len).unwrap_or_default();

        while good.len() > (60 * wanted.count as usize).max(2400) {
            side += side.div_ceil(4);
            good = peaks(side, floor);
        }
        // Where all sites are poor, a start may still be needed.
        let mut others =
            [good, peaks(2 * side, PASSABLE * floor), peaks(3 * block, f32::NEG_INFINITY)].concat();
        others.sort_unstable();
        others.dedup();
        others.retain(|cell| !layout.contains(cell));
        Self { land, count: layout.len(), cells: [layout, others].concat(), standard }
    }
}

fn first_that_fit(pins: &[Cell], cells: &[Cell], wanted: &SiteSettings) -> Vec<Cell> {
    let mut layout = pins.to_vec();
    for &cell in cells {
        if layout.len() < wanted.count as usize
            && layout.iter().all(|&start| wanted.keeps_apart(squared_gap(start, cell)))
        {
            layout.push(cell);
        }
    }
    layout
}

/// Adds the cell that is furthest from every start, again and again.
fn far_apart(pins: &[Cell], cells: &[Cell], wanted: &SiteSettings) -> Vec<Cell> {
    let (mut layout, mut gaps, mut counted) = (pins.to_vec(), vec![i64::MAX; cells.len()], 0);
    while layout.len() < wanted.count as usize {
        for (gap, &cell) in gaps.iter_mut().zip(cells) {
            *gap = layout[counted..].iter().map(|&start| squared_gap(start, cell)).fold(*gap, i64::min);
        }
        counted = layout.len();
        match gaps.iter().zip(cells).rev().max_by_key(|(gap, _)| **gap) {
            Some((&gap, &cell)) if wanted.keeps_apart(gap) => layout.push(cell),
            _ => break,
        }
    }
    layout
}
