//! Checks the pinned sites against a map, before any search.

use super::balance::pinned_tiles;
use crate::{
    error::{Result, bad_input},
    grid::Cell,
    swarm::{Objective, SiteSettings},
    terrain::{Biome, strokes::Strokes},
    world::World,
};

/// Refuses pins on cells that cannot be sites. `facts` gives the biome and fitness of a cell of the map.
pub(super) fn check_pinned_ground(
    wanted: &SiteSettings,
    strokes: &Strokes,
    facts: impl Fn(Cell) -> (Biome, f32),
) -> Result<()> {
    for &cell in &wanted.pinned {
        let (biome, fitness) = facts(cell);
        if biome == Biome::Water && (wanted.objective == Objective::Balanced || !fitness.is_finite()) {
            return Err(bad_input!("sites.pinned: {cell:?} is in water"));
        } else if strokes.keep_out(cell) {
            return Err(bad_input!("sites.pinned: {cell:?} is inside a keep_out stroke"));
        } else if !fitness.is_finite() {
            return Err(bad_input!("sites.pinned: {cell:?} is ruled out by a fitness term"));
        }
    }
    Ok(())
}

/// Refuses a request that this map cannot meet. `wanted` takes the place of the scenario's own `sites`.
pub(super) fn check_request(world: &World, wanted: &SiteSettings) -> Result<()> {
    let mut scenario = world.scenario().clone();
    scenario.sites = wanted.clone();
    scenario.check_request_on_any_seed()?;
    if let Some(board) = &world.board {
        return pinned_tiles(world, board, wanted).map(drop);
    }
    let wanted = SiteSettings { pinned: scenario.pins_with_twins(), ..scenario.sites };
    let facts = |cell| (world.layers.terrain.biome[cell], world.fitness()[cell]);
    check_pinned_ground(&wanted, &scenario.strokes.with_twins(world.twins()), facts)?;
    if wanted.objective == Objective::Balanced {
        check_pins_on_foot(world, &wanted.pinned)?;
    }
    Ok(())
}

/// Balanced starts must be able to walk, and to reach each other.
fn check_pins_on_foot(world: &World, pins: &[Cell]) -> Result<()> {
    if let Some(&pin) = pins.iter().find(|&&pin| !world.walking.is_walkable(pin)) {
        let biome = world.layers.terrain.biome[pin];
        return Err(bad_input!(
            "sites.pinned: {pin:?} is in {biome}, and walking.biome_costs.{biome} is \"never\""
        ));
    }
    let first_in_reach = world.walking.first_sites_in_reach(pins);
    // Exact twins may each have an island of their own, and the report then says that they are apart.
    let landmasses_allowed = if world.twins().are_equal() { world.twins().count() } else { 1 };
    match first_in_reach.iter().position(|&first| first >= landmasses_allowed) {
        Some(apart) => Err(bad_input!(
            "sites.pinned: {:?} cannot be reached on foot from {:?}, and balanced starts share one landmass",
            pins[apart],
            pins[0]
        )),
        None => Ok(()),
    }
}
