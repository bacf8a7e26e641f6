//! A game's rules for its boards, as a rules file spells them. docs/boards.md explains each key.

use crate::{climate::Vegetation, resources::Mark, schema::Colour, terrain::Biome};
use serde::{Deserialize, Deserializer, de::Error};
use std::{collections::BTreeMap, str::FromStr};

/// What a tile gives a player, such as `{ food = 2, trade = 1 }`.
pub(crate) type Yields = BTreeMap<String, f64>;

/// Everything that is particular to one game.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Rules {
    /// The game's name. A format of that name writes the codes in these rules.
    pub game: String,
    /// For Freeciv: the ruleset that the scenario asks for.
    #[serde(default)]
    pub ruleset: String,
    /// Whether a move may cross a corner of a square.
    #[serde(default)]
    pub diagonal_moves: bool,
    /// What one of each yield is worth.
    pub worth: Yields,
    pub terrains: Vec<TerrainRule>,
    /// The first of these that fits a tile of land gives its terrain.
    pub land: Vec<LandRule>,
    pub water: WaterRules,
    #[serde(default)]
    pub resources: Vec<ResourceRule>,
    pub rivers: Option<RiverRules>,
    pub roads: Option<RoadRules>,
    pub home: HomeRules,
}

/// The name of a terrain or resource, with its index once the whole file has been read.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(from = "String")]
pub(crate) struct Reference {
    pub name: String,
    pub index: u8,
}

impl From<String> for Reference {
    fn from(name: String) -> Self {
        Self { name, index: 0 }
    }
}

/// One kind of ground.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct TerrainRule {
    pub name: String,
    /// How the game's own files spell it.
    #[serde(default)]
    pub code: String,
    /// The moves that it takes to enter a tile. Without it nobody can walk there.
    pub move_cost: Option<f32>,
    #[serde(default)]
    pub yields: Yields,
    /// Whether a start or a city may stand on it.
    #[serde(default)]
    pub can_settle: bool,
    #[serde(deserialize_with = "colour")]
    pub colour: Colour,
    #[serde(default)]
    pub look: Look,
}

/// What is drawn on a tile, over its colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Look {
    #[default]
    Plain,
    Waves,
    Grass,
    Dunes,
    Reeds,
    Trees,
    Conifers,
    Hills,
    Peaks,
    House,
    Wall,
    Tower,
}

/// Gives a terrain to the tiles that have one of some biomes and one of some vegetations.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct LandRule {
    pub terrain: Reference,
    /// An empty list fits any.
    #[serde(default, deserialize_with = "names")]
    pub biomes: Vec<Biome>,
    #[serde(default, deserialize_with = "names")]
    pub vegetation: Vec<Vegetation>,
    /// The share of those tiles that it takes. Without it, it takes them all.
    pub share: Option<f64>,
}

/// Which terrain each kind of water is.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct WaterRules {
    pub shallow: Reference,
    pub deep: Reference,
    pub lake: Reference,
    /// The sea is shallow up to this many tiles from land.
    pub shallow_reach: f64,
    /// Enclosed water of up to this many tiles is a lake.
    pub largest_lake: usize,
}

/// One kind of resource. A tile holds one at most.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ResourceRule {
    pub name: String,
    /// The terrains where it may lie.
    pub on: Vec<Reference>,
    /// The share of those terrains' tiles that hold it.
    pub share: f64,
    /// No other resource lies within this many tiles of it.
    #[serde(default)]
    pub spacing: f64,
    /// Whether every start gets equally many, even without `balance.deal`.
    #[serde(default)]
    pub is_equal: bool,
    #[serde(default)]
    pub yields: Yields,
    /// For Wesnoth: the code of a tile that holds it, by the name of the tile's terrain.
    #[serde(default)]
    pub codes: BTreeMap<String, String>,
    #[serde(deserialize_with = "colour")]
    pub colour: Colour,
    #[serde(default, deserialize_with = "name")]
    pub mark: Mark,
    /// What is drawn in place of the mark.
    pub look: Option<Look>,
}

/// Rivers run from tile to tile, across sides.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct RiverRules {
    /// The most of the land's tiles that have a river, as a share.
    pub share: f64,
    /// What a river adds to its tile.
    #[serde(default)]
    pub yields: Yields,
    /// With this, a river fills its tile: it takes the place of the terrain and of any resource.
    pub water: Option<RiverWater>,
}

/// A river that fills its tiles.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct RiverWater {
    pub terrain: Reference,
    pub ford: Reference,
    /// The share of its tiles that are fords.
    pub ford_share: f64,
}

/// Roads join the starts.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct RoadRules {
    pub terrain: Reference,
    /// What a road is where it crosses water.
    pub bridge: Reference,
}

/// The land round each start.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct HomeRules {
    /// A start's home is the part of its territory within this many moves.
    pub reach: f32,
    /// With `balance.deal`, all starts have the same tiles within this distance, as far as there is room.
    pub same_within: f64,
    /// How far a city works the land, in a game whose players choose where to found one.
    pub city_reach: Option<f64>,
    /// What is laid round every start, from the start's own tile outwards.
    pub rings: Vec<Ring>,
}

/// The tiles round a start that are further out than the ring before.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Ring {
    /// Its outer edge, as a distance from the start in tiles.
    pub within: f64,
    /// These are laid clockwise from north, and repeated until the ring is full.
    pub tiles: Vec<RingTile>,
}

/// One tile of a ring.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct RingTile {
    /// Without it the tile keeps its terrain, and only loses its resource.
    pub terrain: Option<Reference>,
    pub resource: Option<Reference>,
}

impl Rules {
    pub fn terrain(&self, index: u8) -> &TerrainRule {
        &self.terrains[usize::from(index)]
    }

    pub fn resource(&self, index: u8) -> &ResourceRule {
        &self.resources[usize::from(index)]
    }

    /// Whether a terrain is the sea or a lake.
    pub fn is_water(&self, terrain: u8) -> bool {
        [&self.water.shallow, &self.water.deep, &self.water.lake].iter().any(|water| water.index == terrain)
    }

    pub fn road_colour(&self) -> Option<Colour> {
        self.roads.as_ref().map(|roads| self.terrain(roads.terrain.index).colour)
    }

    /// The sum of some yields, each by its worth.
    pub fn worth_of(&self, yields: &Yields) -> f64 {
        yields.iter().fold(0.0, |sum, (name, amount)| sum + amount * self.worth.get(name).unwrap_or(&0.0))
    }
}

impl ResourceRule {
    pub fn may_lie_on(&self, terrain: u8) -> bool {
        self.on.iter().any(|allowed| allowed.index == terrain)
    }
}

impl HomeRules {
    /// How far from a start its rings lay terrain, in tiles.
    pub fn built_radius(&self) -> f64 {
        let built = self.rings.iter().filter(|ring| ring.tiles.iter().any(|tile| tile.terrain.is_some()));
        built.map(|ring| ring.within).fold(0.0, f64::max)
    }
}

/// Reads a choice by the name that a scenario file uses.
fn name<'de, D: Deserializer<'de>, T: FromStr<Err = crate::Error>>(deserializer: D) -> Result<T, D::Error> {
    String::deserialize(deserializer)?.parse().map_err(D::Error::custom)
}

fn names<'de, D: Deserializer<'de>, T: FromStr<Err = crate::Error>>(
    deserializer: D,
) -> Result<Vec<T>, D::Error> {
    Vec::<String>::deserialize(deserializer)?
        .iter()
        .map(|name| name.parse().map_err(D::Error::custom))
        .collect()
}

fn colour<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Colour, D::Error> {
    let text = String::deserialize(deserializer)?;
    Colour::parse(&text)
        .ok_or_else(|| D::Error::custom(format!("\"{text}\" is not a colour such as \"#d9a520\"")))
}
