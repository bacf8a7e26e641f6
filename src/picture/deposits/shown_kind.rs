//! How a kind of resource looks.

use crate::{picture::tileset::Tile, resources::Catalogue};

/// A kind of resource that the picture shows.
pub(in crate::picture) struct ShownKind {
    /// Its place in the catalogue, and so its bit in a cell's resources.
    pub bit: u32,
    pub tile: Tile,
    pub tint: [u8; 4],
    /// Whether its value is negative.
    pub is_hazard: bool,
    /// The share of a typical vein's cells that hold it.
    pub usual_share: f32,
}

impl ShownKind {
    /// The kinds whose bits are set in `shown`. Those that weigh most in a site's worth come first,
    /// and are the ones drawn where several share a spot.
    pub fn among(catalogue: &Catalogue, shown: u32) -> Vec<Self> {
        let kinds = catalogue.most_important_first(shown).into_iter().map(|index| {
            let (_, kind) = catalogue.kind(index);
            Self {
                bit: index as u32,
                tile: Tile::mark(kind.mark),
                tint: kind.colour.faded(1.0),
                is_hazard: kind.value < 0.0,
                usual_share: (0.7 * kind.density as f32).max(0.05),
            }
        });
        kinds.collect()
    }
}
