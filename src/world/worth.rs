//! The stages that say what lies on the land, and what each cell is worth as a site.

use super::{
    painted,
    stage::{Stages, stage},
};
use crate::{
    climate::Vegetation,
    fitness::{self, Facts, Fitness, SharedTerm, keep_out},
    grid::Grid,
    resources::{self, Catalogue},
    scenario::Scenario,
    shared::Shared,
    terrain::Terrain,
    travel::Walking,
};

/// For each cell of the terrain, one bit for each kind of resource that it holds.
pub(super) fn resources(
    stages: &Stages,
    scenario: &Scenario,
    terrain: &Shared<Terrain>,
    vegetation: &Option<Shared<Grid<Vegetation>>>,
) -> Shared<Grid<u32>> {
    let seed = &scenario.seed;
    let catalogue = scenario.resources.placing();
    let placement = scenario.terrain.placement;
    let painted = painted::deposits(stages, scenario, terrain.region());
    let twins = scenario.map.twins();
    stage!(stages, "resources", |seed, catalogue, placement, terrain, vegetation, painted, twins| {
        let vegetation = vegetation.as_deref();
        let mut held = resources::place(seed, catalogue, *placement, terrain, vegetation);
        if let Some(painted) = painted {
            resources::repaint(&mut held, painted, catalogue, terrain, vegetation);
        }
        twins.copy(&mut held);
        if twins.symmetry.is_exact() {
            held
        } else {
            without_misplaced(&held, catalogue, terrain, vegetation)
        }
    })
}

/// Under a turn that is not exact a cell's ground can differ from its original's, as on a shore.
/// This removes the copied deposits that may not lie where they have landed.
fn without_misplaced(
    held: &Grid<u32>,
    catalogue: &Catalogue,
    terrain: &Terrain,
    vegetation: Option<&Grid<Vegetation>>,
) -> Grid<u32> {
    Grid::from_slow_cells(held.region(), &|cell| {
        let vegetation = vegetation.map(|grid| grid[grid.region().nearest(cell)]);
        let kinds = catalogue.iter().enumerate().filter(|(index, _)| held[cell] >> index & 1 == 1);
        let allowed = kinds.filter(|(_, (_, kind))| resources::may_hold(kind, terrain, vegetation, cell));
        allowed.map(|(index, _)| 1 << index).sum()
    })
}

/// A warning that names the kinds which have some abundance, and yet lie nowhere on the map.
pub(super) fn missing_kinds(scenario: &Scenario, resources: &Grid<u32>) -> Option<String> {
    let present = resources.rows(scenario.map.region()).flatten().fold(0, |present, held| present | held);
    let kinds = scenario.resources.iter().enumerate();
    let missing = kinds.filter(|(index, (_, kind))| kind.abundance > 0.0 && present >> index & 1 == 0);
    let names: Vec<&str> = missing.map(|(_, (name, _))| name).collect();
    let (last, others) = names.split_last()?;
    Some(match others {
        [] => format!(
            "the map has no {last}: raise resources.{last}.abundance, or try another seed or a larger map"
        ),
        _ => format!(
            "the map has no {} or {last}: raise their abundance, or try another seed or a larger map",
            others.join(", ")
        ),
    })
}

/// For each cell of the map, the mean worth of the resources within `fitness.radius`.
pub(super) fn stock(
    stages: &Stages,
    scenario: &Scenario,
    resources: &Shared<Grid<u32>>,
) -> Shared<Grid<f32>> {
    let values = scenario.resources.values();
    let radius = scenario.fitness.radius as usize;
    let twins = scenario.map.twins();
    stage!(stages, "stock", |resources, values, radius, twins| {
        let mut stock = fitness::stock(resources, values, *radius, twins.map);
        twins.equalise(&mut stock);
        stock
    })
}

/// What fitness is worked out from, besides the scenario.
pub(super) struct Sources<'a> {
    pub terrain: &'a Shared<Terrain>,
    pub resources: &'a Shared<Grid<u32>>,
    pub stock: &'a Shared<Grid<f32>>,
    pub walking: &'a Shared<Walking>,
    pub vegetation: &'a Option<Shared<Grid<Vegetation>>>,
    pub extra_terms: &'a [SharedTerm],
}

pub(super) fn fitness(stages: &Stages, scenario: &Scenario, sources: &Sources) -> Shared<Grid<f32>> {
    let &Sources { terrain, resources, stock, walking, vegetation, extra_terms } = sources;
    // The distances to water are slow to find, so fitness asks for them only if a term may read them.
    let needs_water = scenario.fitness.water_weight > 0.0 || !extra_terms.is_empty();
    let to_water = needs_water.then(|| walking.clone());
    let kept_out = painted::keep_outs(stages, scenario);
    let settings = &scenario.fitness;
    stage!(stages, "fitness", |terrain,
                               resources,
                               stock,
                               to_water,
                               vegetation,
                               kept_out,
                               settings,
                               extra_terms| {
        let water_distance = to_water.as_deref().map(Walking::water_distance);
        let facts = Facts { terrain, resources, stock, water_distance };
        let terms = Fitness::with_vegetation(settings, vegetation.as_ref(), extra_terms);
        let mut fitness = terms.grid(facts, stock.region());
        if let Some(marks) = kept_out {
            keep_out(&mut fitness, marks.values());
        }
        fitness
    })
}
