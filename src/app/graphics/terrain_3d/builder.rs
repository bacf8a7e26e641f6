//! Builds the meshes and pictures of the 3-D view's tiles, off the main thread.

use super::meshes;
use crate::{
    World,
    app::graphics::{options::HeightSource, perspective::PerspectiveView, textures::texture},
    picture::{
        Painter, Style, Zoom,
        landscape::{Elevation, Plot},
        surface::Surface,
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
    pub elevation: Arc<Elevation>,
    heights: HeightSource,
}

pub(super) struct BuiltTile {
    pub key: Plot,
    pub surface: Surface,
    pub top: Mesh,
    /// Only a tile at the map's edge has walls.
    pub walls: Option<Mesh>,
    pub picture: Image,
}

impl TileBuilder {
    pub fn new(world: &World, style: &Style, heights: HeightSource) -> Self {
        let elevation = match heights {
            HeightSource::Land => Elevation::of_land(world),
            HeightSource::Fitness => Elevation::of_fitness(world),
        };
        Self { painter: Painter::new(world, style).into(), elevation: elevation.into(), heights }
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
    pub fn tiles_for(&self, view: Option<PerspectiveView>) -> Vec<Plot> {
        let map = self.painter.world.region();
        let coarsest = Zoom::fitting(map, LEAST_PIXELS);
        Plot::covering(map, |key| {
            key.0 < coarsest || view.is_some_and(|view| view.wants_finer(key, &self.elevation))
        })
    }

    pub fn build(&self, key: Plot) -> BuiltTile {
        let (surface, slopes) = self.elevation.surface(key);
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
