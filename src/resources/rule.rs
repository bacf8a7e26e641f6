//! The tests that decide whether a cell holds a kind of resource.

use super::kind::ResourceSettings;
use crate::{
    climate::Vegetation,
    grid::{Cell, Grid, zeroed},
    terrain::{Placement, SurfaceType, Terrain, flatness},
};

/// How far a favoured biome lowers the vein threshold, and an avoided one raises it.
const BIOME_SHIFT: f32 = 0.15;

/// A kind's settings, in the form that a vectorised loop wants.
///
/// A cell holds the kind if its ground admits it, its vein noise is above a threshold, and its own
/// random number is below a density. Ground that suits the kind lowers the one and raises the other.
#[derive(Clone, Copy)]
pub(super) struct Rule {
    /// These three are masks of the bits of biomes and vegetations, like [`GroundRow::bits`].
    favours: u32,
    avoids: u32,
    never: u32,
    min_flatness: f32,
    max_flatness: f32,
    preferred_flatness: f32,
    sensitivity: f32,
    threshold: f32,
    density: f32,
}

/// What a cell's vein noise and random number are held to.
pub(super) struct Limits {
    pub threshold: f32,
    pub density: f32,
}

impl Rule {
    pub fn new(kind: &ResourceSettings, placement: Placement) -> Self {
        let (threshold, density) = match placement {
            Placement::Veins => (1.15 - 0.9 * kind.abundance, kind.density),
            Placement::Scattered => (f64::NEG_INFINITY, kind.density * kind.abundance),
        };
        Self {
            favours: kind.favours.bits() | kind.favours_vegetation.bits(),
            avoids: kind.avoids.bits() | kind.avoids_vegetation.bits(),
            never: kind.never.bits() | kind.never_vegetation.bits(),
            min_flatness: kind.min_flatness as f32,
            max_flatness: kind.max_flatness as f32,
            preferred_flatness: kind.preferred_flatness as f32,
            sensitivity: kind.flatness_sensitivity as f32,
            threshold: threshold as f32,
            density: density as f32,
        }
    }

    /// Whether the kind may lie on such ground at all.
    #[inline(always)]
    pub fn admits(&self, ground_bits: u32, flatness: f32) -> bool {
        // This is `&` and not `&&`, because a branch would stop the loop from vectorising.
        (self.never & ground_bits == 0) & (flatness >= self.min_flatness) & (flatness <= self.max_flatness)
    }

    #[inline(always)]
    pub fn limits(&self, ground_bits: u32, flatness: f32) -> Limits {
        let one_if = |mask: u32| if mask & ground_bits != 0 { 1.0 } else { 0.0 };
        let liking = one_if(self.favours) - one_if(self.avoids);
        let misfit = self.sensitivity * (flatness - self.preferred_flatness).abs();
        Limits {
            threshold: self.threshold - BIOME_SHIFT * liking + misfit,
            density: self.density * (0.7 + 0.3 * liking) * (1.0 - misfit),
        }
    }
}

/// What a [`Rule`] needs to know of each cell in a row. One of these is filled again for each row.
#[derive(Default)]
pub(super) struct GroundRow {
    /// The bit of the cell's biome, and that of its vegetation if there is a climate.
    pub bits: Vec<u32>,
    pub flatness: Vec<f32>,
}

impl GroundRow {
    #[inline(always)]
    pub fn fill<const N: usize>(
        &mut self,
        terrain: &Terrain<N>,
        vegetation: Option<&Grid<Vegetation, N>>,
        start: Cell<N>,
        length: usize,
    ) {
        for (bits, biome) in zeroed(&mut self.bits, length).iter_mut().zip(terrain.biome.row(start, length)) {
            *bits = biome.bit();
        }
        if let Some(vegetation) = vegetation {
            // The margin around the map has the vegetation of the map's edge.
            let map = vegetation.region();
            let mut first = map.nearest(start);
            first[0] = map.origin[0];
            let row = vegetation.row(first, map.size[0]);
            for (bits, x) in self.bits.iter_mut().zip(start[0] - first[0]..) {
                *bits |= row[x.clamp(0, row.len() as i64 - 1) as usize].bit();
            }
        }
        for (flat, &slope) in
            zeroed(&mut self.flatness, length).iter_mut().zip(terrain.slope.row(start, length))
        {
            *flat = flatness(slope, terrain.max_slope);
        }
    }
}

/// Empties those cells of a row of resources for which a heightmap has no data.
#[inline(always)]
pub(super) fn clear_outside<const N: usize>(row: &mut [u32], terrain: &Terrain<N>, start: Cell<N>) {
    let surface_types = terrain.surface_type_row(start, row.len());
    for (held, &surface) in row.iter_mut().zip(surface_types) {
        *held = if surface == SurfaceType::Outside { 0 } else { *held };
    }
}
