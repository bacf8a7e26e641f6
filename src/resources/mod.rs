//! Places resources on the land.

mod kind;
mod painted;
mod veins;

pub use kind::{Catalogue, Mark, ResourceSettings};
pub(crate) use painted::{Painted, paint, repaint};

use crate::{
    climate::Vegetation,
    grid::{Cell, Grid, zeroed},
    seed::{Seed, hash_cell, unit_in_row},
    terrain::{Placement, SurfaceType, Terrain, flatness},
};
use rayon::prelude::*;
use veins::Veins;

/// How far a favoured biome lowers the vein threshold, and an avoided one raises it.
const BIOME_SHIFT: f32 = 0.15;

/// For each cell of the terrain, one bit for each kind that it holds, in catalogue order.
pub(crate) fn place<const N: usize>(
    seed: &Seed,
    catalogue: &Catalogue,
    placement: Placement,
    terrain: &Terrain<N>,
    vegetation: Option<&Grid<Vegetation, N>>,
) -> Grid<u32, N> {
    let region = terrain.region();
    let kinds: Vec<_> = catalogue.iter().enumerate().filter(|(_, (_, kind))| kind.abundance > 0.0).collect();
    // Keys come from a kind's name, so adding or changing one kind never moves another.
    let prepare = |&(index, (name, kind)): &(usize, (&str, &ResourceSettings))| {
        let veins = Veins::new(seed.key(&format!("veins of {name}")), kind.vein_scale, region);
        (Rule::new(kind, placement), 1u32 << index, seed.key(&format!("deposits of {name}")), veins)
    };
    let kinds: Vec<_> = if region.count() < 1 << 16 {
        kinds.iter().map(prepare).collect()
    } else {
        kinds.par_iter().map(prepare).collect()
    };
    Grid::from_rows_with(
        region,
        #[inline(always)]
        |(biomes, flats, vein_scratch): &mut (Vec<u32>, Vec<f32>, [Vec<f32>; 2]), start, row: &mut [u32]| {
            let length = row.len();
            let (biomes, flats) = (zeroed(biomes, length), zeroed(flats, length));
            describe_row(terrain, vegetation, start, (biomes, flats));
            for &(rule, bit, key, ref veins) in &kinds {
                let (row_key, veins) = (hash_cell(key, &start[1..]), veins.row(start, length, vein_scratch));
                for (x, (((held, &biome), &flat), &vein)) in
                    row.iter_mut().zip(&*biomes).zip(&*flats).zip(veins).enumerate()
                {
                    let luck = unit_in_row(row_key, (start[0] as u32).wrapping_add(x as u32));
                    *held |= if rule.allows(biome, flat, vein, luck) { bit } else { 0 };
                }
            }
            for (held, &kind) in row.iter_mut().zip(terrain.surface_type_row(start, length)) {
                *held = if kind == SurfaceType::Outside { 0 } else { *held };
            }
        },
    )
}

/// Fills in what a [`Rule`] asks of each cell of a row: its ground's bits, and its flatness.
#[inline(always)]
fn describe_row<const N: usize>(
    terrain: &Terrain<N>,
    vegetation: Option<&Grid<Vegetation, N>>,
    start: Cell<N>,
    (biomes, flats): (&mut [u32], &mut [f32]),
) {
    let length = biomes.len();
    for (bit, biome) in biomes.iter_mut().zip(terrain.biome.row(start, length)) {
        *bit = biome.bit();
    }
    if let Some(vegetation) = vegetation {
        // The margin around the map has the vegetation of the map's edge.
        let mut cell = start;
        for bit in biomes.iter_mut() {
            *bit |= vegetation[vegetation.region().nearest(cell)].bit();
            cell[0] += 1;
        }
    }
    for (flat, &slope) in flats.iter_mut().zip(terrain.slope.row(start, length)) {
        *flat = flatness(slope, terrain.max_slope);
    }
}

/// Whether a kind may lie on a cell at all, whatever its veins and its luck.
pub(crate) fn may_hold(
    kind: &ResourceSettings,
    terrain: &Terrain,
    vegetation: Option<Vegetation>,
    cell: Cell,
) -> bool {
    let ground = terrain.biome[cell].bit() | vegetation.map_or(0, Vegetation::bit);
    !terrain.is(cell, SurfaceType::Outside)
        && Rule::new(kind, Placement::Veins).admits(ground, terrain.flatness(cell))
}

/// A kind's three tests, in the form that the inner loop wants.
#[derive(Clone, Copy)]
struct Rule {
    /// These three are masks of biomes' and vegetations' bits, as a cell's `ground` is.
    favours: u32,
    avoids: u32,
    never: u32,
    flatness_range: [f32; 2],
    preferred_flatness: f32,
    sensitivity: f32,
    threshold: f32,
    density: f32,
}

impl Rule {
    fn new(kind: &ResourceSettings, placement: Placement) -> Self {
        let (threshold, density) = match placement {
            Placement::Veins => (1.15 - 0.9 * kind.abundance, kind.density),
            Placement::Scattered => (f64::NEG_INFINITY, kind.density * kind.abundance),
        };
        Self {
            favours: kind.favours.bits() | kind.favours_vegetation.bits(),
            avoids: kind.avoids.bits() | kind.avoids_vegetation.bits(),
            never: kind.never.bits() | kind.never_vegetation.bits(),
            flatness_range: [kind.min_flatness as f32, kind.max_flatness as f32],
            preferred_flatness: kind.preferred_flatness as f32,
            sensitivity: kind.flatness_sensitivity as f32,
            threshold: threshold as f32,
            density: density as f32,
        }
    }

    #[inline(always)]
    fn admits(&self, ground: u32, flatness: f32) -> bool {
        // `&`, not `&&`: a branch would stop the loop from vectorising.
        (self.never & ground == 0)
            & (flatness >= self.flatness_range[0])
            & (flatness <= self.flatness_range[1])
    }

    #[inline(always)]
    fn allows(&self, ground: u32, flatness: f32, vein: f32, luck: f32) -> bool {
        let one_if = |mask: u32| if mask & ground != 0 { 1.0 } else { 0.0 };
        let liking = one_if(self.favours) - one_if(self.avoids);
        let misfit = self.sensitivity * (flatness - self.preferred_flatness).abs();
        self.admits(ground, flatness)
            & (vein > self.threshold - BIOME_SHIFT * liking + misfit)
            & (luck < self.density * (0.7 + 0.3 * liking) * (1.0 - misfit))
    }
}
