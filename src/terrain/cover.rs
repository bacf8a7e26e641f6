//! Ground cover: trees and dirt on the grass.

use super::Biome;
use crate::{
    grid::Cell,
    schema::{choice, settings},
    seed::{hash_cell, mix, unit},
};

choice! {
    /// What covers a cell. `cover as u8` is its id in exports.
    pub Cover {
        /// Open water.
        Water = "water",
        /// Land with nothing on it.
        Grass = "grass",
        /// A tree.
        Tree = "tree",
        /// Bare earth.
        Dirt = "dirt",
    }
}

settings! {
    /// Trees and dirt. They are scenery, and do not change fitness.
    CoverSettings {
        /// Whether trees and dirt are placed.
        enabled: bool = false;
        /// No tree grows below this height.
        threshold: f64 = 0.3, 0.0..=0.99;
        /// How sharply trees favour high ground.
        exponent: f64 = 4.0, 0..=16;
        /// The chance of a tree at height 1.
        tree_probability: f64 = 0.7, 0..=1;
        /// The chance that a land cell without a tree is dirt.
        dirt_probability: f64 = 0.05, 0..=1;
    }
}

impl CoverSettings {
    /// What covers a cell. `key` comes from the seed.
    pub(crate) fn at(&self, key: u64, cell: Cell, height: f32, biome: Biome) -> Cover {
        if biome == Biome::Water {
            return Cover::Water;
        }
        if !self.enabled {
            return Cover::Grass;
        }
        let hash = hash_cell(key, &cell);
        let rise = (f64::from(height) - self.threshold) / (1.0 - self.threshold);
        if rise >= 0.0 && unit(hash) < self.tree_probability * libm::pow(rise, self.exponent) {
            Cover::Tree
        } else if unit(mix(hash)) < self.dirt_probability {
            Cover::Dirt
        } else {
            Cover::Grass
        }
    }
}
