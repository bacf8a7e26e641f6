//! Sites on a symmetric map, which come in whole sets of twins.

use crate::{
    grid::{Cell, Grid, squared_gap},
    shared::Shared,
    swarm::Sample,
    world::World,
};

/// The fitness that the particles look up. A cell is ruled out if its twins could not be sites with it.
pub(super) fn searched_fitness(world: &World) -> Shared<Grid<f32>> {
    if !world.twins().is_symmetric() {
        return world.layers.fitness.clone();
    }
    let pins = world.scenario().pins_with_twins();
    let fitness = |cell: Cell| {
        if pins.contains(&cell) || can_be_site_with_twins(world, cell) {
            world.fitness()[cell]
        } else {
            f32::NEG_INFINITY
        }
    };
    Grid::from_slow_cells(world.region(), &fitness).into()
}

/// Whether a cell and its twins are all inside the margin, not ruled out, and far enough apart.
pub(super) fn can_be_site_with_twins(world: &World, cell: Cell) -> bool {
    let wanted = &world.scenario().sites;
    let inside = wanted.inside(world.region());
    let set = world.twins().of(cell);
    set.clone().enumerate().all(|(sector, twin)| {
        inside.contains(twin)
            && world.fitness()[twin].is_finite()
            && set.clone().take(sector).all(|other| wanted.keeps_apart(squared_gap(twin, other)))
    })
}

/// The pins and then the best of a swarm's sites, each with its twins, as far as they keep the spacing.
pub(super) fn whole_sets_of_twins(world: &World, found: &[Sample]) -> Vec<Sample> {
    let scenario = world.scenario();
    // Balanced starts are searched for in whole sets.
    if !world.twins().is_symmetric() || scenario.is_balanced() {
        return found.to_vec();
    }
    let mut sites = scenario.pins_with_twins();
    for set in found.iter().map(|site| world.twins().of(site.cell())) {
        let keeps_apart =
            |twin: Cell| sites.iter().all(|&site| scenario.sites.keeps_apart(squared_gap(site, twin)));
        if sites.len() < scenario.sites.count as usize && set.clone().all(keeps_apart) {
            sites.extend(set);
        }
    }
    let sample =
        |cell: Cell| Sample { position: cell.map(|at| at as f64), fitness: world.fitness()[cell].into() };
    sites.into_iter().map(sample).collect()
}
