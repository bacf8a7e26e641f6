//! Draws the world and the search. Pictures come from `picture`; this puts them on the screen.

mod chunks;
mod crowd;
mod icons;
mod options;
mod overlay;
mod paint_job;
mod params;
mod perspective;
mod scene;
mod screen_mapping;
mod sprite_batch;
mod terrain_3d;
mod territories;
mod textures;
mod viewpoint;

pub(super) use chunks::Chunks;
pub(super) use options::HeightSource;
pub use options::{DisplayOptions, MapTransform};
pub(super) use scene::{LINK, PULLS};
pub(super) use screen_mapping::ScreenMapping;
pub(super) use terrain_3d::Terrain3d;
pub(super) use textures::terrain_image;
pub use viewpoint::MapCamera;
pub(super) use viewpoint::{PaneCamera, swarm_layer};

use super::{schedule::TerraswarmSet, simulation::ActiveWorld};
use bevy::prelude::*;

pub(super) fn plugin(app: &mut App) {
    let on_screen =
        (chunks::stream, territories::paint, territories::show_tint, icons::draw, overlay::draw, crowd::draw)
            .chain()
            .run_if(resource_exists::<ScreenMapping>);
    app.init_resource::<DisplayOptions>()
        .register_type::<DisplayOptions>()
        .register_type::<MapCamera>()
        .init_resource::<Chunks>()
        .init_resource::<Terrain3d>()
        .init_resource::<territories::TerritoryOverlay>()
        .add_systems(
            Startup,
            (sprite_batch::load_material, icons::spawn, overlay::spawn, crowd::spawn, territories::spawn)
                .chain(),
        )
        .add_systems(
            Update,
            (
                terrain_3d::spawn_built_tiles,
                viewpoint::update_mapping,
                on_screen,
                terrain_3d::build_missing_tiles,
            )
                .chain()
                .in_set(TerraswarmSet::Draw)
                .run_if(resource_exists::<ActiveWorld>),
        );
}
