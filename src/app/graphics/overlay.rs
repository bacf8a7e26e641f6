//! Draws the search's shapes as one mesh in front of the camera.

use super::{
    options::DisplayOptions,
    params::DrawAssets,
    quads::{QuadMaterial, Quads},
    scene::{self, DrawnParticle},
    screen_mapping::ScreenMapping,
    territories::Territories,
};
use crate::app::simulation::{Particle, PersonalBest, Playback, Position, Search};
use bevy::prelude::*;

#[derive(Component)]
pub(super) struct Overlay;

pub(super) fn spawn(mut assets: DrawAssets, material: Res<QuadMaterial>) {
    assets.commands.spawn((Overlay, material.empty_mesh(&mut assets.meshes)));
}

pub(super) fn draw(
    overlay: Single<(&Mesh2d, &mut Transform), With<Overlay>>,
    (search, playback): (If<Res<Search>>, If<Res<Playback>>),
    display: Res<DisplayOptions>,
    territories: Res<Territories>,
    screen: Res<ScreenMapping>,
    particles: Query<(&Particle, &Position, &PersonalBest)>,
    mut meshes: ResMut<Assets<Mesh>>,
) {
    let particles = particles.iter().map(|(particle, position, best)| DrawnParticle {
        id: particle.id(),
        at: search.swarm().drawn_position(particle.id(), position, playback.glide),
        best: **best,
    });
    let scene = scene::shapes(&search, &display, territories.picture.as_ref(), particles);
    let mut quads = Quads::default();
    quads.add_shapes(scene.ground, &screen, Vec2::ZERO);
    if !screen.is_flat() {
        quads.add_shadows(&scene.swarm, &screen);
    }
    quads.add_shapes(scene.swarm, &screen, screen.particle_lift());
    quads.add_shapes(scene.marks, &screen, Vec2::ZERO);
    // Translucent meshes are sorted by their entities' z, and this one goes over the crowd.
    let (mesh, mut transform) = overlay.into_inner();
    transform.translation = screen.in_front(screen.size / 2.0) + Vec3::Z * 10.0;
    if !display.swarm {
        transform.translation.z = screen.under_the_plane(0.2);
    }
    quads.write_to(mesh, transform.translation, &screen, &mut meshes);
}
