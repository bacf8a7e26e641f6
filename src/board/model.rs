//! What lies on each tile of a board.

use super::{
    rules::{Rules, TerrainRule},
    sampling::Sample,
};
use crate::{
    grid::Tiling,
    seed::{combine, unit},
};
use std::{ops::Index, sync::Arc};

/// What lies on one tile.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct TileContent {
    /// The index of its terrain in the rules, before any river or road takes that one's place.
    pub ground: u8,
    /// The index of its resource in the rules.
    pub resource: Option<u8>,
    pub has_river: bool,
    pub is_ford: bool,
    pub has_road: bool,
    /// Whether it was laid for a start. Later steps leave it alone, so that all homes stay alike,
    /// but a causeway may have to open a home that is walled in.
    pub is_built: bool,
}

/// A board. It is symmetric by construction: only [`Board::change`] changes a tile, and its twins with it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Board {
    pub tiling: Tiling,
    pub rules: Arc<Rules>,
    tiles: Vec<TileContent>,
    /// What the world has under each tile.
    pub(super) samples: Arc<[Sample]>,
    /// One tile of each set of twins. A tile whose twins are not all on the board has none here, and stays deep water.
    pub(super) originals: Arc<[usize]>,
    key: u64,
}

impl Index<usize> for Board {
    type Output = TileContent;

    fn index(&self, tile: usize) -> &TileContent {
        &self.tiles[tile]
    }
}

impl Board {
    /// A board that is all deep water.
    pub(super) fn flooded(tiling: Tiling, rules: Arc<Rules>, samples: Arc<[Sample]>, key: u64) -> Self {
        let deep = TileContent { ground: rules.water.deep.index, ..TileContent::default() };
        let is_original =
            |&tile: &usize| tiling.has_all_twins(tile) && tiling.twins_of(tile).all(|twin| tile <= twin);
        let originals = tiling.tiles().filter(is_original).collect();
        Self { tiles: vec![deep; tiling.tiles().len()], originals, tiling, rules, samples, key }
    }

    /// Gives a tile and its twins this content.
    pub(super) fn change(&mut self, tile: usize, content: TileContent) {
        if self.tiling.has_all_twins(tile) {
            for twin in self.tiling.twins_of(tile) {
                self.tiles[twin] = content;
            }
        }
    }

    /// A random number from 0 to 1 for a tile. Each `purpose` has numbers of its own.
    pub(super) fn draw(&self, purpose: Purpose, tile: usize) -> f64 {
        let purpose = match purpose {
            Purpose::Ford => 0,
            Purpose::Resource => 1,
            Purpose::Land { rule } => 2 + rule as u64,
        };
        unit(combine(combine(self.key, purpose), tile as u64))
    }

    /// The index of the terrain that the game sees on a tile.
    pub fn terrain_index(&self, tile: usize) -> u8 {
        match self.rules.roads.as_ref().filter(|_| self[tile].has_road) {
            Some(roads) if self.is_wet(tile) => roads.bridge.index,
            Some(roads) => roads.terrain.index,
            None => self.terrain_under_roads(tile),
        }
    }

    /// The index of the terrain that a tile would have without its road.
    pub fn terrain_under_roads(&self, tile: usize) -> u8 {
        let TileContent { ground, has_river, is_ford, .. } = self[tile];
        match self.rules.rivers.as_ref().and_then(|rivers| rivers.water.as_ref()) {
            Some(water) if is_ford => water.ford.index,
            Some(water) if has_river => water.terrain.index,
            _ => ground,
        }
    }

    pub fn terrain(&self, tile: usize) -> &TerrainRule {
        self.rules.terrain(self.terrain_index(tile))
    }

    /// The terrain that new land gets: that of the last land rule, which fits any tile.
    pub(super) fn plain_land(&self) -> u8 {
        self.rules.land.last().map_or(0, |rule| rule.terrain.index)
    }

    /// Whether a tile is sea or lake.
    pub fn is_water(&self, tile: usize) -> bool {
        self.rules.is_water(self[tile].ground)
    }

    /// Whether water fills a tile: the sea, a lake, or a river in a game whose rivers are a terrain.
    pub fn is_wet(&self, tile: usize) -> bool {
        self.is_water(tile) || self.terrain_under_roads(tile) != self[tile].ground
    }

    /// What a tile's terrain, resource and river are worth together.
    pub fn worth(&self, tile: usize) -> f64 {
        let resource = self[tile].resource.map(|kind| &self.rules.resource(kind).yields);
        let river = self.rules.rivers.as_ref().filter(|_| self[tile].has_river).map(|rivers| &rivers.yields);
        let parts = [Some(&self.terrain(tile).yields), resource, river];
        parts.into_iter().flatten().map(|yields| self.rules.worth_of(yields)).sum()
    }
}

/// What a random number decides.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Ford,
    Resource,
    /// Whether the land rule with this index takes a tile.
    Land {
        rule: usize,
    },
}
