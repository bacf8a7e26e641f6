//! What a tile shows, which is all that its picture and its properties depend on.

use super::{
    ground_type::GroundType,
    network::{Arms, NARROW, WIDE},
};
use crate::{
    resources::Catalogue,
    terrain::{Biome, Cover},
    world::World,
};
use std::array::from_fn;

/// How many pictures there are of unbroken ground, and how many of those have no tree, rock or crag.
pub(super) const GROUND_VARIANTS: u8 = 12;
pub(super) const BARE_VARIANTS: u8 = 4;
pub(super) const OPEN_WATER_VARIANTS: u8 = 8;
/// How many ways a shore, a river or a border can wind between the same ends.
pub(super) const WOBBLE_VARIANTS: u8 = 3;
/// The `wet` bits of a tile that has water on all of its sides and corners.
pub(super) const OPEN_WATER: u8 = u8::MAX;

/// One tile. A `variant` chooses between pictures that mean the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Tile {
    /// Land or the bed of the sea, with the type of ground at each corner, in reading order.
    Ground {
        corners: [GroundType; 4],
        variant: u8,
        /// Whether `walking.biome_costs` keeps walkers off the cell's biome.
        is_blocked: bool,
    },
    /// A cell of sea or lake. `wet` has a bit for each side and corner that lies in water, clockwise from north.
    /// `mouths` are the rivers that run into it.
    Water {
        wet: u8,
        mouths: Arms,
        variant: u8,
    },
    River {
        arms: Arms,
        variant: u8,
    },
    Road {
        arms: Arms,
        paving: Paving,
    },
    /// Resources. `kinds` has a bit for each kind in the catalogue.
    Deposit {
        kinds: u32,
        pose: Pose,
        afloat: bool,
    },
    /// A tree or a patch of dirt.
    Scenery {
        cover: Cover,
        pose: Pose,
    },
}

/// What a road is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Paving {
    Earth,
    Bridge,
    /// The square at a site.
    Square,
}

/// How the sprites of a deposit or of scenery are arranged in their cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Pose {
    /// One of [`Pose::FREE`] arrangements. The first [`Pose::PAIRS`] have two sprites.
    Free(u8),
    /// One small sprite in a corner, out of the way of a road or river. The corners count clockwise from the north-east.
    Aside(u8),
}

impl Pose {
    pub const FREE: u8 = 6;
    pub const PAIRS: u8 = 3;
}

impl Tile {
    /// The tiles that an editor needs to go on painting, whether or not the map uses them.
    pub fn standard_set(world: &World) -> Vec<Self> {
        let shores = (0..OPEN_WATER).filter(|&wet| wet == without_loose_corners(wet)).map(|wet| (wet, 0));
        let open = (0..OPEN_WATER_VARIANTS).map(|variant| (OPEN_WATER, variant));
        let water = shores.chain(open).map(|(wet, variant)| Self::Water { wet, mouths: [0; 4], variant });
        let rivers = all_arms(WIDE).map(|arms| Self::River { arms, variant: 0 });
        let roads = [Paving::Earth, Paving::Bridge]
            .into_iter()
            .flat_map(|paving| all_arms(NARROW).map(move |arms| Self::Road { arms, paving }));
        let types = GroundType::possible_in(world);
        let ground_tile = |corners: [GroundType; 4], variant| {
            let biome = GroundType::commonest(corners.into_iter()).and_then(GroundType::land_biome);
            let is_blocked = biome.is_some_and(|biome| world.scenario().walking.blocks(biome));
            Self::Ground { corners, variant, is_blocked }
        };
        let plain = types
            .iter()
            .flat_map(|&ground| (0..GROUND_VARIANTS).map(move |variant| ground_tile([ground; 4], variant)));
        let pairs = types.iter().flat_map(|&high| types.iter().map(move |&low| [low, high]));
        // Any land can meet other land or the shallows, but the sea deepens one step at a time.
        let can_meet = |[low, high]: &[GroundType; 2]| {
            high.rank() == low.rank() + 1 || (GroundType::Shallows.rank()..high.rank()).contains(&low.rank())
        };
        // Each corner has one of the two types, and the two tiles with only one type are no borders.
        let borders = pairs.filter(can_meet).flat_map(|pair| {
            (1..15usize).map(move |bits| ground_tile(from_fn(|at| pair[bits >> at & 1]), 0))
        });
        let deposits = world.scenario().resources.iter().enumerate().flat_map(|(bit, (_, kind))| {
            let afloat = kind.favours.contains(Biome::Water);
            (0..Pose::FREE).map(move |pose| Self::Deposit { kinds: 1 << bit, pose: Pose::Free(pose), afloat })
        });
        water.chain(rivers).chain(roads).chain(plain).chain(borders).chain(deposits).collect()
    }

    /// Whether a walker can enter the tile. As in the search, rivers can be forded.
    pub fn is_walkable(self) -> bool {
        match self {
            Self::Ground { corners, is_blocked, .. } => {
                !is_blocked && !corners.into_iter().any(GroundType::is_submerged)
            }
            Self::Water { .. } => false,
            Self::Deposit { afloat, .. } => !afloat,
            Self::River { .. } | Self::Road { .. } | Self::Scenery { .. } => true,
        }
    }

    /// Its type in Tiled.
    pub fn name(self, catalogue: &Catalogue) -> &str {
        match self {
            Self::Ground { corners, .. } => {
                GroundType::commonest(corners.into_iter()).unwrap_or_default().name()
            }
            Self::Water { .. } => "water",
            Self::River { .. } => "river",
            Self::Road { paving: Paving::Earth, .. } => "road",
            Self::Road { paving: Paving::Bridge, .. } => "bridge",
            Self::Road { paving: Paving::Square, .. } => "square",
            Self::Deposit { kinds, .. } => {
                catalogue.most_important_first(kinds).first().map_or("", |&index| catalogue.kind(index).0)
            }
            Self::Scenery { cover, .. } => cover.name(),
        }
    }
}

/// Clears the bit of each wet corner that has a dry side next to it, which no tile can show.
pub(super) fn without_loose_corners(wet: u8) -> u8 {
    const SIDE_BITS: u8 = 0b0101_0101;
    wet & (SIDE_BITS | (wet.rotate_left(1) & wet.rotate_right(1)))
}

/// Every way in which rivers or roads up to this width can leave a cell.
fn all_arms(widest: u8) -> impl Iterator<Item = Arms> {
    let base = widest + 1;
    (1..base.pow(4)).map(move |code| from_fn(|side| code / base.pow(side as u32) % base))
}
