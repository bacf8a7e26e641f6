//! `balance.connect`: raises land bridges and opens passes until one landmass can hold all starts.
//!
//! The starts are not known yet. So the landmass that the search will use is joined to others, one
//! crossing at a time, until it holds its own twins and every pin, and has room for the starts.

mod crossing;
mod earthworks;
mod needs;

use super::stage::{Stages, stage};
use crate::{
    grid::{Cell, Twins},
    scenario::Scenario,
    shared::Shared,
    terrain::{Biome, Biomes, Surface, Terrain, TerrainSettings},
    travel::{Landmasses, Walking, WalkingSettings},
    water::erosion,
};
use crossing::Crossings;
use earthworks::Earthworks;
use needs::{Need, Starts};

/// After so many crossings that smoothing or drainage has closed again, the land is left as it is.
const MAX_FAILURES: usize = 6;
/// More crossings than this would make a net of causeways, and take too long.
const MAX_CROSSINGS: usize = 64;

/// The terrain with whatever crossings its starts need.
pub(super) fn connected(
    stages: &Stages,
    scenario: &Scenario,
    surface: &Surface,
    terrain: Shared<Terrain>,
) -> Shared<Terrain> {
    if !scenario.balance.connect {
        return terrain;
    }
    let builder = Builder {
        key: scenario.seed.key("crossings"),
        twins: scenario.map.twins(),
        bands: scenario.terrain.banding(),
        walking: WalkingSettings {
            biome_costs: scenario.walking.biome_costs.clone(),
            ..WalkingSettings::default()
        },
        drains: scenario.erosion.enabled,
    };
    let starts = Starts::new(&scenario.sites, &builder.landmasses(&terrain));
    let joined = stage!(stages, "crossings", |builder, starts, surface, terrain| builder
        .join(starts, surface, terrain));
    Option::clone(&joined).unwrap_or(terrain)
}

/// The settings that crossings are built with.
#[derive(Clone, PartialEq)]
struct Builder {
    /// Decides the crossings' bends and outlines.
    key: u64,
    twins: Twins,
    /// The heights at which the biomes begin.
    bands: TerrainSettings,
    /// Says which biomes block the way.
    walking: WalkingSettings,
    /// Whether the land is eroded, and so must be left without hollows.
    drains: bool,
}

impl Builder {
    /// The terrain with its crossings, or `None` if it needs none.
    fn join(&self, starts: &Starts, surface: &Surface, terrain: &Shared<Terrain>) -> Option<Shared<Terrain>> {
        let walkable: Biomes =
            Biome::ALL.iter().copied().filter(|&biome| !self.walking.blocks(biome)).collect();
        let mut landmasses = self.landmasses(terrain);
        let mut surface = surface.clone();
        let mut joined: Option<Shared<Terrain>> = None;
        let mut earthworks = None;
        let mut failures = 0;
        for _ in 0..MAX_CROSSINGS {
            let terrain = joined.as_ref().unwrap_or(terrain);
            let Some((home, need)) = starts.next_need(&landmasses, &self.twins) else { break };
            let earthworks = earthworks.get_or_insert_with(|| {
                Earthworks::new(self.key, &self.twins, &self.bands, walkable, &surface)
            });
            let crossings = Crossings::from(home, &landmasses, terrain, earthworks);
            let way = match need {
                Need::Landmass(goal) => crossings.to(goal),
                Need::Room => starts
                    .best_gain(&landmasses, self.twins.map, &crossings)
                    .and_then(|goal| crossings.to(goal)),
            };
            let Some(way) = way else { break };
            surface = self.drained(earthworks.build(&surface, terrain, &way, failures));
            let terrain = Shared::from(Terrain::from_surface(&surface, &self.bands, terrain.region()));
            landmasses = self.landmasses(&terrain);
            joined = Some(terrain);
            failures += usize::from(!is_open(&way, &landmasses));
            if failures == MAX_FAILURES {
                break;
            }
        }
        joined
    }

    fn landmasses(&self, terrain: &Shared<Terrain>) -> Landmasses {
        Landmasses::new(&Walking::new(terrain.clone(), self.twins.map, None, &self.walking, false))
    }

    /// A bridge can dam a river's mouth. On eroded land the river then cuts a new bed.
    fn drained(&self, surface: Surface) -> Surface {
        let Some(types) = surface.types.as_ref().filter(|_| self.drains) else { return surface };
        let height = erosion::drain(&surface.height, types, &self.twins, self.bands.water_level as f32);
        surface.with_height(height.into())
    }
}

/// Whether the two ends of a way are on one landmass.
fn is_open(way: &[Cell], landmasses: &Landmasses) -> bool {
    let [start, end] = [way.first(), way.last()].map(|cell| landmasses.holding(*cell?));
    start.is_some() && start == end
}
