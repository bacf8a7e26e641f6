//! The kinds of ground, which belong to the corners between cells so that borders can run across tiles.

use crate::{
    climate::Vegetation,
    grid::{Cell, Grid, Region, shifted},
    schema::choice,
    terrain::{Biome, ceilings},
    world::World,
};

choice! {
    /// What the ground is drawn as. Where two types meet, the later one is drawn as the higher.
    pub(super) GroundType {
        DeepSea = "deep_sea",
        Sea = "sea",
        Shallows = "shallows",
        Beach = "beach",
        Desert = "desert",
        Marsh = "marsh",
        Steppe = "steppe",
        Tundra = "tundra",
        Plains = "plains",
        Foothills = "foothills",
        Forest = "forest",
        Rainforest = "rainforest",
        Taiga = "taiga",
        Hills = "hills",
        Highlands = "highlands",
        Mountains = "mountains",
        Snow = "snow",
    }
}

impl GroundType {
    /// Whether this is the bed of a sea or lake, which shows through the water.
    pub fn is_submerged(self) -> bool {
        self.rank() <= Self::Shallows.rank()
    }

    /// The biome of land that this type usually stands for. Vegetation grows in several, and so has none.
    pub fn land_biome(self) -> Option<Biome> {
        match self {
            Self::Beach => Some(Biome::Beach),
            Self::Plains => Some(Biome::Plains),
            Self::Foothills => Some(Biome::Foothills),
            Self::Hills => Some(Biome::Hills),
            Self::Highlands => Some(Biome::Highlands),
            Self::Mountains | Self::Snow => Some(Biome::Mountains),
            _ => None,
        }
    }

    pub fn rank(self) -> u8 {
        self as u8
    }

    /// The types that a map with this world's settings can have.
    pub fn possible_in(world: &World) -> Vec<Self> {
        use GroundType::{Desert, Forest, Marsh, Rainforest, Steppe, Taiga, Tundra};
        let needs_climate =
            |ground| matches!(ground, Desert | Marsh | Steppe | Tundra | Forest | Rainforest | Taiga);
        let has_climate = world.scenario().climate.enabled;
        Self::ALL.iter().copied().filter(|&ground| has_climate || !needs_climate(ground)).collect()
    }

    /// The type that comes most often. A tie goes to the lowest.
    pub fn commonest(types: impl Iterator<Item = Self> + Clone) -> Option<Self> {
        types.clone().min_by_key(|&own| (types.clone().filter(|&other| other != own).count(), own.rank()))
    }
}

/// The type of ground at each cell's north-west corner, with one more row and column for the far corners.
/// A corner is submerged only if all four cells round it are.
pub(super) fn corners(world: &World) -> Grid<GroundType> {
    let map = world.region();
    let bounds = ceilings(&world.scenario().terrain);
    let cells = Grid::from_cells(map, |cell| (!world.is_outside(cell)).then(|| of_cell(world, cell, bounds)));
    Grid::from_cells(Region::new(map.origin, map.size.map(|side| side + 1)), |corner| {
        let around =
            [[-1, -1], [0, -1], [-1, 0], [0, 0]].map(|step| cells[map.nearest(shifted(corner, step))]);
        let voters = around.into_iter().flatten();
        let land = GroundType::commonest(voters.clone().filter(|ground| !ground.is_submerged()));
        land.or_else(|| GroundType::commonest(voters)).unwrap_or_default()
    })
}

#[inline(never)]
fn of_cell(world: &World, cell: Cell, [shore, .., mountain_foot]: [f32; 6]) -> GroundType {
    /// Without a climate, snow lies this far above the foot of the mountains.
    const SNOW_LINE: f32 = 0.045;
    let height = world.layers.terrain.height[cell];
    match (world.layers.terrain.biome[cell], world.vegetation(cell)) {
        (Biome::Water, _) => bed(world, cell, (shore - height) / shore.max(0.01)),
        (_, Some(Vegetation::Snow)) => GroundType::Snow,
        (Biome::Mountains, None) if height > mountain_foot + SNOW_LINE => GroundType::Snow,
        (Biome::Mountains, _) => GroundType::Mountains,
        (_, Some(Vegetation::Marsh)) => GroundType::Marsh,
        (Biome::Beach, _) => GroundType::Beach,
        (Biome::Highlands, _) => GroundType::Highlands,
        (_, Some(Vegetation::Desert)) => GroundType::Desert,
        (_, Some(Vegetation::Steppe)) => GroundType::Steppe,
        (_, Some(Vegetation::Tundra)) => GroundType::Tundra,
        (_, Some(Vegetation::Forest)) => GroundType::Forest,
        (_, Some(Vegetation::Rainforest)) => GroundType::Rainforest,
        (_, Some(Vegetation::Taiga)) => GroundType::Taiga,
        (Biome::Plains, _) => GroundType::Plains,
        (Biome::Foothills, _) => GroundType::Foothills,
        (Biome::Hills, _) => GroundType::Hills,
    }
}

/// The bed under water whose `depth` is from 0 to 1. Lakes and the seas of real heightmaps have no
/// depth, so the distance from land counts too.
fn bed(world: &World, cell: Cell, depth: f32) -> GroundType {
    let is_near_land =
        |reach| world.region().ball(cell, reach).any(|near| world.layers.terrain.biome[near] != Biome::Water);
    match depth {
        0.22.. if !is_near_land(5) => GroundType::DeepSea,
        0.07.. if !is_near_land(2) => GroundType::Sea,
        _ if is_near_land(4) => GroundType::Shallows,
        _ => GroundType::Sea,
    }
}
