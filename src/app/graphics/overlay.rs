//! Draws each swarm's shapes as one mesh in front of the camera.

use super::{
    options::DisplayOptions,
    params::{DrawAssets, visible_if},
    scene::{self, DrawnParticle, SceneShapes},
    screen_mapping::ScreenMapping,
    sprite_batch::{SpriteBatch, TilesetMaterial},
    territories::TerritoryOverlay,
    viewpoint::swarm_layer,
};
use crate::{
    app::simulation::{Particle, PersonalBest, Playback, Position, Search, SwarmIndex},
    picture::marks::{Shape, Shapes},
    sites::race::MAX_CONTENDERS,
};
use bevy::prelude::*;

/// Marks the mesh of the swarm with this index.
#[derive(Component)]
pub(super) struct Overlay(usize);

pub(super) fn spawn(mut assets: DrawAssets, material: Res<TilesetMaterial>) {
    for index in 0..MAX_CONTENDERS {
        assets.commands.spawn((Overlay(index), material.empty_mesh(&mut assets.meshes)));
    }
}

pub(super) fn draw(
    overlays: Query<(Entity, &Overlay, &Mesh2d)>,
    (search, playback): (If<Res<Search>>, If<Res<Playback>>),
    display: Res<DisplayOptions>,
    territories: Res<TerritoryOverlay>,
    screen: Res<ScreenMapping>,
    particles: Query<(&SwarmIndex, &Particle, &Position, &PersonalBest)>,
    mut assets: DrawAssets,
) {
    // Translucent meshes are sorted by their entities' z, and these go over the crowd.
    let mut origin = screen.in_front(screen.size / 2.0) + Vec3::Z * 10.0;
    if !display.swarm {
        origin.z = screen.under_the_plane(0.2);
    }
    let map = search.world.region();
    let is_close = screen.pixels_per_cell(map.centre()) * map.size[0].max(map.size[1]) as f32
        > 1.5 * screen.size.max_element();
    for (entity, &Overlay(index), mesh) in &overlays {
        let mut entity = assets.commands.entity(entity);
        entity.insert_if_neq(visible_if(index < search.swarms.len()));
        let Some(swarm) = search.swarms.get(index) else { continue };
        entity
            .insert_if_neq(swarm_layer(index, search.is_race()))
            .insert_if_neq(Transform::from_translation(origin));
        let members = particles.iter().filter(|(its_swarm, ..)| its_swarm.get() == index);
        let mut drawn = members.map(|(_, particle, position, best)| DrawnParticle {
            id: particle.id(),
            at: swarm.drawn_position(particle.id(), position, playback.glide),
            best: **best,
        });
        let shapes =
            scene::shapes(&search, index, &display, territories.picture.as_ref(), is_close, &mut drawn);
        to_batch(shapes, &screen).write_to(mesh, origin, &screen, &mut assets.meshes);
    }
}

/// Shapes on the ground, without the parts of their lines that hills hide.
fn in_sight(shapes: Shapes, screen: &ScreenMapping) -> Shapes {
    /// Following a line of sight is slow, so it is done only once for so many steps of a line.
    const STEPS_A_LOOK: usize = 3;
    if screen.is_flat() {
        return shapes;
    }
    let mut seen = Shapes::default();
    for shape in shapes.0 {
        let Shape::Line { points, width, tint } = shape else {
            seen.0.push(shape);
            continue;
        };
        for first in (0..points.len().saturating_sub(1)).step_by(STEPS_A_LOOK) {
            let stretch = &points[first..points.len().min(first + STEPS_A_LOOK + 1)];
            if !screen.is_behind_a_hill(stretch[stretch.len() / 2]) {
                seen.0.push(Shape::Line { points: stretch.to_vec(), width, tint });
            }
        }
    }
    seen
}

fn to_batch(scene: SceneShapes, screen: &ScreenMapping) -> SpriteBatch {
    let mut batch = SpriteBatch::default();
    batch.add_shapes(in_sight(scene.ground, screen), screen, Vec2::ZERO);
    if !screen.is_flat() {
        batch.add_shadows(&scene.swarm, screen);
    }
    batch.add_shapes(scene.swarm, screen, screen.particle_lift());
    batch.add_shapes(scene.marks, screen, Vec2::ZERO);
    batch
}
