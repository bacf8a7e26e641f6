//! Fitness as the sum of its terms, at one place or over a map.

use super::{
    Facts, FitnessSettings, Place, Term,
    facts::FactRow,
    terms::{FunctionTerm, ResourceTerm, TerrainTerm, VegetationTerm, WaterTerm},
};
use crate::{
    climate::Vegetation,
    grid::{Grid, Region},
    shared::Shared,
    simd::vectorised,
    terrain::{Biome, SurfaceType},
};
use std::sync::Arc;

/// A term that can be added to a whole row. That takes one dynamic call, inside which the term is
/// inlined and vectorised.
pub(crate) trait RowTerm<const N: usize>: Term<N> {
    fn add_to(&self, sums: &mut [f32], row: FactRow<'_, N>);
}

impl<const N: usize, T: Term<N>> RowTerm<N> for T {
    fn add_to(&self, sums: &mut [f32], row: FactRow<'_, N>) {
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

/// The terms that are added up, and whether water may be a site.
#[derive(Clone)]
pub(crate) struct Fitness<const N: usize = 2> {
    terms: Vec<SharedTerm<N>>,
    allow_water: bool,
}

impl Fitness {
    /// The fitness of a whole map: the standard terms, one for vegetation if it has a climate, and then
    /// the `extra` ones. A test function takes the place of them all.
    pub fn with_vegetation(
        settings: &FitnessSettings,
        vegetation: Option<&Shared<Grid<Vegetation>>>,
        extra: &[SharedTerm],
    ) -> Self {
        if let Some(formula) = settings.function.formula() {
            return Self { terms: vec![Shared(Arc::new(FunctionTerm(formula)))], allow_water: true };
        }
        let term = vegetation
            .map(|grid| -> SharedTerm { Shared(Arc::new(VegetationTerm::new(settings, grid.clone()))) });
        Self::new(settings, &[term.as_slice(), extra].concat())
    }
}

impl<const N: usize> Fitness<N> {
    /// The standard terms, and then the `extra` ones.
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
        let infinities = vec![f32::INFINITY; map.size[0]];
        Grid::from_rows(
            map,
            #[inline(always)]
            |start, sums: &mut [f32]| {
                let row = facts.row(start, &infinities);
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

/// Rules out the marked cells. `marks` has one entry for each cell, in the grid's order.
pub(crate) fn keep_out<const N: usize>(fitness: &mut Grid<f32, N>, marks: &[bool]) {
    for (value, &is_marked) in fitness.values_mut().iter_mut().zip(marks) {
        *value = if is_marked { f32::NEG_INFINITY } else { *value };
    }
}
