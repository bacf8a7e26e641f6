//! The terms whose sum is a site's fitness.

use super::{BiomeValues, FitnessSettings, Formula, Place, VegetationValues};
use crate::{
    climate::Vegetation,
    grid::{Grid, centre_of},
    shared::Shared,
};

/// One addend of fitness. See [`World::with_term`](crate::World::with_term).
pub trait Term<const N: usize = 2>: Send + Sync + 'static {
    /// The term's name in reports.
    fn name(&self) -> &str;

    /// What the term adds to a place's fitness, with its weight applied. NaN rules the place out.
    fn value(&self, place: &Place<N>) -> f32;
}

/// The share of a site's worth that is left after the penalty for its slope.
#[inline(always)]
fn slope_factor(flatness: f32, coefficient: f32) -> f32 {
    1.0 - (1.0 - flatness) * coefficient
}

/// The worth of the ground itself, by its biome and its slope.
pub(super) struct TerrainTerm {
    weight: f32,
    flatness_coeff: f32,
    /// The worth of each biome, in the order of [`Biome`](crate::Biome)'s variants.
    values: [f32; 7],
}

impl TerrainTerm {
    pub fn new(settings: &FitnessSettings) -> Self {
        let BiomeValues { water, beach, plains, foothills, hills, highlands, mountains } =
            settings.biome_values;
        Self {
            weight: settings.terrain_weight as f32,
            flatness_coeff: settings.flatness_coeff as f32,
            values: [water, beach, plains, foothills, hills, highlands, mountains].map(|value| value as f32),
        }
    }
}

impl<const N: usize> Term<N> for TerrainTerm {
    fn name(&self) -> &str {
        "terrain"
    }

    #[inline(always)]
    fn value(&self, place: &Place<N>) -> f32 {
        self.weight * self.values[place.biome as usize] * slope_factor(place.flatness, self.flatness_coeff)
    }
}

/// The worth of the resources around a site. Level ground doubles it.
pub(super) struct ResourceTerm {
    pub weight: f32,
    pub flatness_coeff: f32,
}

impl<const N: usize> Term<N> for ResourceTerm {
    fn name(&self) -> &str {
        "resources"
    }

    #[inline(always)]
    fn value(&self, place: &Place<N>) -> f32 {
        self.weight * place.stock * (1.0 + place.flatness) * slope_factor(place.flatness, self.flatness_coeff)
    }
}

/// The worth of a short walk to water. It falls evenly to nothing at a walk of `reach`.
pub(super) struct WaterTerm {
    pub weight: f32,
    pub reach: f32,
}

impl<const N: usize> Term<N> for WaterTerm {
    fn name(&self) -> &str {
        "water"
    }

    #[inline(always)]
    fn value(&self, place: &Place<N>) -> f32 {
        self.weight * (1.0 - place.water_distance / self.reach).max(0.0)
    }
}

/// The worth of what grows on a site.
pub(super) struct VegetationTerm {
    vegetation: Shared<Grid<Vegetation>>,
    /// The worth of each vegetation, or NaN for those that rule a site out.
    values: [f32; Vegetation::ALL.len()],
}

impl VegetationTerm {
    pub fn new(settings: &FitnessSettings, vegetation: Shared<Grid<Vegetation>>) -> Self {
        let VegetationValues { desert, steppe, grassland, forest, rainforest, taiga, tundra, marsh, snow } =
            settings.vegetation_values;
        let worths = [0.0, desert, steppe, grassland, forest, rainforest, taiga, tundra, marsh, snow];
        let values = std::array::from_fn(|id| {
            if settings.never_vegetation.contains(Vegetation::ALL[id]) { f32::NAN } else { worths[id] as f32 }
        });
        Self { vegetation, values }
    }
}

impl Term for VegetationTerm {
    fn name(&self) -> &str {
        "vegetation"
    }

    #[inline(always)]
    fn value(&self, place: &Place) -> f32 {
        self.vegetation.get(place.cell).map_or(0.0, |vegetation| self.values[vegetation as usize])
    }
}

/// A test function's fitness at the centre of each cell. The swarm itself looks up exact points.
pub(super) struct FunctionTerm(pub &'static Formula);

impl Term for FunctionTerm {
    fn name(&self) -> &str {
        "function"
    }

    fn value(&self, place: &Place) -> f32 {
        self.0.fitness_at(centre_of(place.cell)) as f32
    }
}
