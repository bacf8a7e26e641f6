//! Which tile lies on each cell of each layer.

use super::{
    ground_type::{self, GroundType},
    network::{Arms, Network},
    tile::{
        BARE_VARIANTS, GROUND_VARIANTS, OPEN_WATER, OPEN_WATER_VARIANTS, Paving, Pose, Tile, WOBBLE_VARIANTS,
        without_loose_corners,
    },
};
use crate::{
    cancel::checkpoint,
    grid::{Cell, Grid, SIDES, shifted},
    schema::choice,
    seed::hash_cell,
    sites::{Report, Site},
    sort,
    terrain::{Biome, Cover},
    world::World,
};
use std::{
    array::from_fn,
    cmp::Reverse,
    collections::{BTreeMap, HashSet},
};

/// The most sets of several kinds that get tiles of their own. It keeps the tileset small where many kinds overlap.
const MAX_MIXTURES: usize = 256;

choice! {
    /// The layers of tiles, from the bottom up.
    pub(super) TileLayer {
        Ground = "ground",
        Water = "water",
        Roads = "roads",
        Resources = "resources",
    }
}

/// Chooses the tiles of a map.
pub(super) struct TilePlacer {
    pub world: World,
    /// The type of ground at each cell's north-west corner.
    corners: Grid<GroundType>,
    rivers: Network,
    roads: Network,
    sites: Vec<Cell>,
    /// The sets of several kinds that get tiles of their own.
    mixtures: HashSet<u32>,
    /// Seeds the choice between variants.
    key: u64,
}

impl TilePlacer {
    pub fn new(world: &World, report: &Report) -> Self {
        let rivers = Network::rivers(world);
        Self {
            world: world.clone(),
            corners: ground_type::corners(world),
            roads: Network::roads(world, report, &rivers),
            rivers,
            sites: report.sites.iter().map(Site::cell).collect(),
            mixtures: commonest_mixtures(world),
            key: world.scenario().seed.key("tiles"),
        }
    }

    /// The tile of a layer on each cell, in reading order.
    pub fn tiles(&self, layer: TileLayer) -> impl Iterator<Item = Option<Tile>> {
        let map = self.world.region();
        let rows = map.row_starts().inspect(|_| checkpoint());
        let cells = rows.flat_map(move |[west, y]| (west..map.end(0)).map(move |x| [x, y]));
        cells.map(move |cell| match layer {
            _ if self.world.is_outside(cell) => None,
            TileLayer::Ground => Some(self.ground(cell)),
            TileLayer::Water => self.water(cell),
            TileLayer::Roads => self.road(cell),
            TileLayer::Resources => self.resource(cell),
        })
    }

    fn ground(&self, cell: Cell) -> Tile {
        let corners = [[0, 0], [1, 0], [0, 1], [1, 1]].map(|step| self.corners[shifted(cell, step)]);
        let [north_west, north_east, south_west, south_east] = corners;
        let variants = if corners != [north_west; 4] {
            let is_straight = [north_west, south_west] == [north_east, south_east]
                || [north_west, north_east] == [south_west, south_east];
            if is_straight { WOBBLE_VARIANTS } else { 1 }
        } else if self.water(cell).or_else(|| self.road(cell)).or_else(|| self.resource(cell)).is_some() {
            BARE_VARIANTS
        } else {
            GROUND_VARIANTS
        };
        // Open water is blocked by its own layer.
        let biome = self.world.layers.terrain.biome[cell];
        let is_blocked = biome != Biome::Water && self.world.scenario().walking.blocks(biome);
        Tile::Ground { corners, variant: self.random_variant(cell, TileLayer::Ground, variants), is_blocked }
    }

    fn water(&self, cell: Cell) -> Option<Tile> {
        let arms = self.rivers.arms(cell);
        if !self.is_water(cell) {
            return (arms != Arms::default()).then(|| Tile::River {
                arms,
                variant: self.random_variant(cell, TileLayer::Water, WOBBLE_VARIANTS),
            });
        }
        // Water goes on past the map's edge, where a shore would be an invention.
        let is_wet = |step: Cell| {
            let near = self.world.region().nearest(shifted(cell, step));
            self.is_water(near) || self.world.is_outside(near)
        };
        let mut wet = 0;
        for (side, &step) in SIDES.iter().enumerate() {
            let to_next_corner = shifted(step, SIDES[(side + 1) % 4]);
            wet |= u8::from(is_wet(step)) << (2 * side);
            wet |= u8::from(is_wet(to_next_corner)) << (2 * side + 1);
        }
        let wet = without_loose_corners(wet);
        let mouths = from_fn(|side| if is_wet(SIDES[side]) { 0 } else { arms[side] });
        let variants = if wet == OPEN_WATER { OPEN_WATER_VARIANTS } else { WOBBLE_VARIANTS };
        Some(Tile::Water { wet, mouths, variant: self.random_variant(cell, TileLayer::Water, variants) })
    }

    fn road(&self, cell: Cell) -> Option<Tile> {
        let arms = self.roads.arms(cell);
        if self.sites.contains(&cell) && !self.is_water(cell) {
            return Some(Tile::Road { arms, paving: Paving::Square });
        }
        (arms != Arms::default()).then(|| Tile::Road {
            arms,
            paving: if needs_bridge(arms, self.rivers.arms(cell)) { Paving::Bridge } else { Paving::Earth },
        })
    }

    fn resource(&self, cell: Cell) -> Option<Tile> {
        let held = self.world.layers.resources[cell];
        if held == 0 {
            let cover = self.world.scenario().cover.enabled.then(|| self.world.cover(cell)).flatten();
            let cover = cover.filter(|cover| matches!(cover, Cover::Tree | Cover::Dirt))?;
            return Some(Tile::Scenery { cover, pose: self.pose(cell, Pose::FREE) });
        }
        let kinds = if self.mixtures.contains(&held) { held } else { 1 << held.trailing_zeros() };
        let poses = if kinds.is_power_of_two() { Pose::FREE } else { Pose::PAIRS };
        Some(Tile::Deposit { kinds, pose: self.pose(cell, poses), afloat: self.is_water(cell) })
    }

    fn pose(&self, cell: Cell, choices: u8) -> Pose {
        let networks = [self.roads.arms(cell), self.rivers.arms(cell)];
        let is_site = self.sites.contains(&cell);
        if networks == [Arms::default(); 2] && !is_site {
            return Pose::Free(self.random_variant(cell, TileLayer::Resources, choices));
        }
        // A corner is crowded by each arm beside it, and most by a bend, which cuts across it.
        let crowding = |&corner: &u8| -> u8 {
            let beside = |arms: Arms| [corner, (corner + 1) % 4].map(|side| arms[usize::from(side)].min(1));
            networks.map(beside).iter().map(|[one, other]| (one + other).pow(2)).sum()
        };
        // Corner 0 is the north-east, where a site's banner flies.
        Pose::Aside((u8::from(is_site)..4).rev().min_by_key(crowding).unwrap_or_default())
    }

    fn is_water(&self, cell: Cell) -> bool {
        self.world.layers.terrain.biome[cell] == Biome::Water
    }

    /// A number below `choices` that is always the same for a seed, a cell and a layer.
    fn random_variant(&self, [x, y]: Cell, layer: TileLayer, choices: u8) -> u8 {
        (hash_cell(self.key, &[x, y, layer as i64]) % u64::from(choices)) as u8
    }
}

/// Whether a road touches the river in its cell. Bends round opposite corners pass each other by.
fn needs_bridge(road: Arms, river: Arms) -> bool {
    let [road, river] = [road, river].map(|arms| arms.map(|arm| arm > 0));
    let is_bend = road[0] != road[2] && road[1] != road[3];
    river != [false; 4] && !(is_bend && river == road.map(|arm| !arm))
}

fn commonest_mixtures(world: &World) -> HashSet<u32> {
    let mut counts = BTreeMap::<u32, usize>::new();
    for &held in world.layers.resources.rows(world.region()).flatten().filter(|held| held.count_ones() > 1) {
        *counts.entry(held).or_default() += 1;
    }
    let mut counts = Vec::from_iter(counts);
    sort::by_key(&mut counts, |&(held, count)| (Reverse(count), held));
    counts.into_iter().take(MAX_MIXTURES).map(|(held, _)| held).collect()
}
