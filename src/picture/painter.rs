//! What is worked out once for all pictures of one world in one style.

use super::{
    Layer, Style,
    chunk::Chunk,
    deposits::{ShownKind, Vein, find_veins, has_veins},
    palette::{HeightColours, Ramp},
};
use crate::{board::Board, world::World};

/// Paints one world in one style, at any zoom.
pub(crate) struct Painter {
    pub world: World,
    pub style: Style,
    /// The layer's values at the two ends of `ramp`.
    pub range: [f32; 2],
    pub veins: Vec<Vein>,
    pub(super) ramp: Ramp,
    pub(super) heights: HeightColours,
    /// The shown kinds of resource, the weightiest first.
    pub(super) kinds: Vec<ShownKind>,
    /// Decides where trees and dirt lie.
    pub(super) cover_key: u64,
}

impl Painter {
    pub fn new(world: &World, style: &Style) -> Self {
        let scenario = world.scenario();
        // A board has the resources of its game, and the world's own are not shown.
        let shown = if world.board.is_some() { 0 } else { style.resources };
        let kinds = ShownKind::among(&scenario.resources, shown);
        Self {
            world: world.clone(),
            style: style.clone(),
            range: style.layer.range(world),
            veins: if has_veins(world) { find_veins(world, &kinds) } else { Vec::new() },
            ramp: Ramp::new(|share| style.layer.colour(share)),
            heights: HeightColours::new(&scenario.terrain),
            kinds,
            cover_key: scenario.seed.key("cover"),
        }
    }

    /// Whether a painter for this world and style would paint the same.
    #[cfg(feature = "app")]
    pub fn matches(&self, world: &World, style: &Style) -> bool {
        let ours = self.world.scenario();
        let theirs = world.scenario();
        let same_values = match style.layer {
            Layer::Fitness => self.world.layers.fitness == world.layers.fitness,
            Layer::WaterDistance => ours.walking == theirs.walking,
            _ => true,
        };
        same_values
            && self.style == *style
            && self.world.layers.resources == world.layers.resources
            && self.world.board == world.board
            && ours.resources == theirs.resources
            && ours.cover == theirs.cover
            && ours.rivers == theirs.rivers
    }

    /// The board, if it takes the place of the terrain. The other layers show the world under it.
    pub(super) fn board(&self) -> Option<&Board> {
        self.world.board.as_deref().filter(|_| self.style.layer == Layer::Terrain)
    }

    /// Whether the chunk is near enough for shores, banks, rock and trees to be drawn.
    #[inline]
    pub(super) fn is_close(&self, chunk: &Chunk<'_>) -> bool {
        self.style.layer == Layer::Terrain && chunk.world.is_some() && chunk.zoom.pixels_per_cell() >= 8
    }

    /// Whether one kind of resource has been singled out.
    #[inline]
    pub(super) fn shows_one_kind(&self) -> bool {
        self.kinds.len() == 1 && self.style.resources != u32::MAX
    }

    /// Whether the ground steps back behind territories. Other layers and a single kind are wanted for their own sake.
    pub(super) fn is_subdued(&self) -> bool {
        self.style.is_subdued && self.style.layer == Layer::Terrain && !self.shows_one_kind()
    }

    /// Whether the chunk is painted as in an atlas, because heights alone do not give its colours.
    #[inline]
    pub(super) fn is_atlas(&self, chunk: &Chunk<'_>) -> bool {
        let has_more =
            |world: &World| world.climate.is_some() || world.layers.terrain.surface_types.is_some();
        self.style.layer == Layer::Terrain && chunk.world.is_some_and(has_more)
    }
}
