//! Checks what `sites` and `balance` ask of a map, before any search.

use crate::{
    error::{Result, bad_input},
    grid::{Cell, Region},
    swarm::{Objective, SiteSettings, Space, pins},
    terrain::{Biome, strokes::Strokes},
    travel::Landmasses,
    world::World,
};

/// The checks that need no whole map. `facts` gives a cell's biome and fitness.
pub(super) fn check(
    map: Region,
    wanted: &SiteSettings,
    strokes: &Strokes,
    facts: impl Fn(Cell) -> (Biome, f32),
) -> Result<()> {
    if wanted.inside(map).count() == 0 {
        return Err(bad_input!(
            "sites.edge_margin ({}) leaves no cell of a map of {} × {}",
            wanted.edge_margin,
            map.size[0],
            map.size[1]
        ));
    }
    for pin in pins(&Space::cells(map), wanted)? {
        let (cell, (biome, fitness)) = (pin.cell(), facts(pin.cell()));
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

impl World {
    /// Refuses a margin or pins that this map cannot have.
    pub(crate) fn check_request(&self, wanted: &SiteSettings) -> Result<()> {
        let (biomes, pins) = (&self.layers.terrain.biome, &wanted.pinned);
        check(self.region(), wanted, &self.scenario().strokes, |cell| (biomes[cell], self.fitness()[cell]))?;
        if wanted.objective != Objective::Balanced || pins.len() < 2 {
            return Ok(());
        }
        let landmasses = Landmasses::new(biomes, self.region());
        if let Some(apart) =
            pins.iter().position(|&pin| landmasses.holding(pin) != landmasses.holding(pins[0]))
        {
            return Err(bad_input!(
                "sites.pinned: {:?} cannot be reached on foot from {:?}, and balanced starts share one landmass",
                pins[apart],
                pins[0]
            ));
        }
        Ok(())
    }
}
