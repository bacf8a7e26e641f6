//! Fitness: the sum of its terms, at one place or over a map, and the exhaustive scan.

mod settings;
mod stock;
mod terms;

pub use settings::{BiomeValues, FitnessSettings, VegetationValues};
pub(crate) use stock::stock;
pub use terms::{Place, Term};

use crate::{
    climate::Vegetation,
    grid::{Cell, Grid, Region},
    shared::Shared,
    simd::vectorised,
    terrain::{Biome, SurfaceType, Terrain, flatness},
};
use rayon::prelude::*;
use std::sync::Arc;
use terms::{ResourceTerm, TerrainTerm, VegetationTerm, WaterTerm};

/// The layers that fitness reads.
#[derive(Clone, Copy)]
pub(crate) struct Facts<'a, const N: usize = 2> {
    pub terrain: &'a Terrain<N>,
    pub resources: &'a Grid<u32, N>,
    pub stock: &'a Grid<f32, N>,
    pub water_distance: Option<&'a Grid<f32, N>>,
}

impl<const N: usize> Facts<'_, N> {
    pub fn place(&self, cell: Cell<N>) -> Place<N> {
        self.row(cell, &[f32::INFINITY]).place(0)
    }

    /// A row as long as `far`, which stands in for missing water distances.
    #[inline(always)]
    fn row<'a>(&'a self, start: Cell<N>, far: &'a [f32]) -> Row<'a, N> {
        Row {
            start,
            max_slope: self.terrain.max_slope,
            height: self.terrain.height.row(start, far.len()),
            slope: self.terrain.slope.row(start, far.len()),
            biome: self.terrain.biome.row(start, far.len()),
            resources: self.resources.row(start, far.len()),
            stock: self.stock.row(start, far.len()),
            water_distance: self.water_distance.map_or(far, |distance| distance.row(start, far.len())),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Row<'a, const N: usize> {
    start: Cell<N>,
    max_slope: f32,
    height: &'a [f32],
    slope: &'a [f32],
    biome: &'a [Biome],
    resources: &'a [u32],
    stock: &'a [f32],
    water_distance: &'a [f32],
}

impl<const N: usize> Row<'_, N> {
    /// Shows the compiler that the slices are equally long, so that it drops their bounds checks.
    #[inline(always)]
    fn cut_to(self, length: usize) -> Self {
        Self {
            height: &self.height[..length],
            slope: &self.slope[..length],
            biome: &self.biome[..length],
            resources: &self.resources[..length],
            stock: &self.stock[..length],
            water_distance: &self.water_distance[..length],
            ..self
        }
    }

    #[inline(always)]
    fn place(&self, x: usize) -> Place<N> {
        let mut cell = self.start;
        cell[0] = cell[0].wrapping_add(x as i64);
        Place {
            cell,
            height: self.height[x],
            slope: self.slope[x],
            flatness: flatness(self.slope[x], self.max_slope),
            biome: self.biome[x],
            resources: self.resources[x],
            stock: self.stock[x],
            water_distance: self.water_distance[x],
        }
    }
}

/// A term that takes one dynamic call for a whole row, inside which it is inlined and vectorised.
pub(crate) trait RowTerm<const N: usize>: Term<N> {
    fn add_to(&self, sums: &mut [f32], row: Row<'_, N>);
}

impl<const N: usize, T: Term<N>> RowTerm<N> for T {
    fn add_to(&self, sums: &mut [f32], row: Row<'_, N>) {
        vectorised(
            #[inline(always)]
            move || {
                let row = row.cut_to(sums.len());
                for (x, sum) in sums.iter_mut().enumerate() {
                    *sum += self.value(&row.place(x));
                }
            },
        );
    }
}

pub(crate) type SharedTerm<const N: usize = 2> = Shared<dyn RowTerm<N>>;

#[derive(Clone)]
pub(crate) struct Fitness<const N: usize = 2> {
    terms: Vec<SharedTerm<N>>,
    allow_water: bool,
}

impl Fitness {
    /// A map with a climate has one more term.
    pub fn with_vegetation(
        settings: &FitnessSettings,
        vegetation: Option<&Shared<Grid<Vegetation>>>,
        extra: &[SharedTerm],
    ) -> Self {
        let term = vegetation
            .map(|grid| -> SharedTerm { Shared(Arc::new(VegetationTerm::new(settings, grid.clone()))) });
        Self::new(settings, &[term.as_slice(), extra].concat())
    }
}

impl<const N: usize> Fitness<N> {
    pub fn new(settings: &FitnessSettings, extra: &[SharedTerm<N>]) -> Self {
        let standard: [Arc<dyn RowTerm<N>>; 3] = [
            Arc::new(TerrainTerm::new(settings)),
            Arc::new(ResourceTerm {
                weight: settings.resource_weight as f32,
                flatness_coeff: settings.flatness_coeff as f32,
            }),
            Arc::new(WaterTerm { weight: settings.water_weight as f32, reach: settings.water_reach as f32 }),
        ];
        Self { terms: [&standard.map(Shared), extra].concat(), allow_water: settings.allow_water }
    }

    /// Each term's name and value.
    pub fn terms(&self, place: &Place<N>) -> Vec<(String, f32)> {
        // Adding zero turns −0 into 0.
        self.terms.iter().map(|term| (term.name().to_owned(), term.value(place) + 0.0)).collect()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.terms.iter().map(|term| term.name())
    }

    /// The fitness of every cell. −∞ marks those that cannot be a site.
    pub fn grid(&self, facts: Facts<'_, N>, map: Region<N>) -> Grid<f32, N> {
        let far = vec![f32::INFINITY; map.size[0]];
        Grid::from_rows(
            map,
            #[inline(always)]
            |start, sums: &mut [f32]| {
                let row = facts.row(start, &far);
                for term in &self.terms {
                    term.add_to(sums, row);
                }
                for (sum, &biome) in sums.iter_mut().zip(row.biome) {
                    let allowed = sum.is_finite() & (self.allow_water | (biome != Biome::Water));
                    *sum = if allowed { *sum } else { f32::NEG_INFINITY };
                }
                let surface_types = facts.terrain.surface_type_row(start, sums.len());
                for (sum, &kind) in sums.iter_mut().zip(surface_types) {
                    *sum = if kind == SurfaceType::Outside { f32::NEG_INFINITY } else { *sum };
                }
            },
        )
    }
}

/// Rules out some cells. `marks` has one entry for each, in the grid's order.
pub(crate) fn keep_out<const N: usize>(fitness: &mut Grid<f32, N>, marks: &[bool]) {
    for (value, &is_marked) in fitness.values_mut().iter_mut().zip(marks) {
        *value = if is_marked { f32::NEG_INFINITY } else { *value };
    }
}

/// The exhaustive scan: the best cell, the first of equals, or `None` if no cell can be a site.
pub(crate) fn scan<const N: usize>(fitness: &Grid<f32, N>) -> Option<(Cell<N>, f32)> {
    const BLOCK: usize = 1 << 14;
    let highest = |block: &[f32]| {
        vectorised(
            #[inline(always)]
            || block.iter().fold(f32::NEG_INFINITY, |best, &value| best.max(value)),
        )
    };
    let highs: Vec<f32> = fitness.values().par_chunks(BLOCK).map(highest).collect();
    let best = highest(&highs);
    let first = highs.iter().position(|&high| high == best && best.is_finite())? * BLOCK;
    let index = first + fitness.values()[first..].iter().position(|&value| value == best)?;
    Some((fitness.region().cell_of(index), fitness.values()[index]))
}
