//! Builds the meshes and pictures of the 3-D view's tiles, off the main thread.

use super::meshes;
use crate::{
    World,
    app::graphics::{options::HeightSource, perspective::PerspectiveView, textures::texture},
    picture::{
        Painter, Style, Zoom,
        mesh::ReliefMesh,
        quadtree::{Altitudes, Quad},
        tileset::halved,
    },
};
use bevy::prelude::*;
use std::sync::Arc;

/// Tiles off the screen keep this many pixels across the whole map, so that the camera can turn to them.
const LEAST_PIXELS: usize = 768;

/// Builds tiles of one world in one style. Clones are cheap.
#[derive(Clone)]
pub(super) struct TileBuilder {
    pub painter: Arc<Painter>,
    pub altitudes: Arc<Altitudes>,
    heights: HeightSource,
}

pub(super) struct BuiltTile {
    pub key: Quad,
    pub surface: ReliefMesh,
    pub top: Mesh,
    /// Only a tile at the map's edge has walls.
    pub walls: Option<Mesh>,
    pub picture: Image,
}

impl TileBuilder {
    pub fn new(world: &World, style: &Style, heights: HeightSource) -> Self {
        let altitudes = match heights {
            HeightSource::Land => Altitudes::of_land(world),
            HeightSource::Fitness => Altitudes::of_fitness(world),
        };
        Self { painter: Painter::new(world, style).into(), altitudes: altitudes.into(), heights }
    }

    /// Whether a new builder with these arguments would build the same tiles.
    pub fn matches(&self, world: &World, style: &Style, heights: HeightSource) -> bool {
        let ours = &self.painter.world.layers;
        self.heights == heights
            && ours.terrain == world.layers.terrain
            && (heights == HeightSource::Land || ours.fitness == world.layers.fitness)
            && self.painter.matches(world, style)
    }

    /// The tiles that cover the map in enough detail for this view.
    pub fn tiles_for(&self, view: Option<PerspectiveView>) -> Vec<Quad> {
        let map = self.painter.world.region();
        let coarsest = Zoom::fitting(map, LEAST_PIXELS);
        Quad::covering(map, |key| {
            key.0 < coarsest || view.is_some_and(|view| view.wants_finer(key, &self.altitudes))
        })
    }

    pub fn build(&self, key: Quad) -> BuiltTile {
        let (surface, slopes) = self.altitudes.surface(key);
        let mut mip_levels = vec![self.painter.paint_without_icons(surface.map, key.0)];
        if mip_levels[0].dimensions() != (1, 1) {
            mip_levels.push(halved(&mip_levels[0]));
        }
        BuiltTile {
            key,
            top: meshes::top(&surface, &slopes, self.painter.world.region()),
            walls: meshes::walls(&surface, &self.painter.world),
            picture: texture(&mip_levels),
            surface,
        }
    }
}
