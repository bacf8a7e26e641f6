//! Describes a cell as a site of the report.

use super::report::Site;
use crate::{
    fitness::{Fitness, Place},
    grid::Cell,
    scenario::Scenario,
    world::{Layers, World},
};

/// A site with what is known of it without a walk, or `None` off the map.
pub(super) fn site_at(world: &World, cell: Cell) -> Option<Site> {
    let site = describe(&world.place_at_hand(cell)?, &world.layers, &world.terms(), world.scenario());
    let tile = world.board.as_ref().and_then(|board| Some(board.tiling.place(board.tiling.tile_of(cell)?)));
    Some(Site { tile, elevation: world.elevation(cell), geo: world.geo(cell), ..site })
}

/// The part of a site's description that needs no whole map.
pub(super) fn describe(place: &Place, layers: &Layers, terms: &Fitness, scenario: &Scenario) -> Site {
    let within_radius = layers.resources.region().ball(place.cell, scenario.fitness.radius as usize);
    let held: Vec<u32> = within_radius.map(|cell| layers.resources[cell]).collect();
    let kinds = scenario.resources.iter().enumerate();
    let counts =
        kinds.map(|(bit, (name, _))| (name.to_owned(), held.iter().map(|kinds| kinds >> bit & 1).sum()));
    let map = scenario.map.region();
    let [u, v] =
        [0, 1].map(|axis| (place.cell[axis] - map.origin[axis]) as f64 / (map.size[axis] - 1).max(1) as f64);
    Site {
        x: place.cell[0],
        y: place.cell[1],
        fitness: layers.fitness[place.cell],
        biome: place.biome,
        terms: terms.terms(place),
        resources: counts.filter(|&(_, count)| count > 0).collect(),
        water_distance: Some(place.water_distance).filter(|distance| distance.is_finite()),
        reachable: None,
        height: place.height,
        u,
        v,
        elevation: None,
        geo: None,
        territory: None,
        team: None,
        tile: None,
        flock: None,
        kinds: Vec::new(),
    }
}
