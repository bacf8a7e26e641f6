//! Draws a large swarm as dots in one picture, so that its cost on the graphics card is fixed.

use super::{
    options::DisplayOptions,
    params::{DrawAssets, visible_if},
    screen_mapping::ScreenMapping,
    textures::texture,
};
use crate::{
    app::simulation::{Particle, Playback, Position, Search},
    picture::marks::particle_colour,
};
use bevy::{camera::visibility::NoFrustumCulling, image::ImageSampler, prelude::*};
use image::{Rgba, RgbaImage};

/// With more particles than this, the swarm is a crowd.
pub(super) const THRESHOLD: usize = 4000;
/// The side of a dot, in logical pixels.
const DOT_PIXELS: f32 = 2.0;

#[derive(Component)]
pub(super) struct Crowd;

pub(super) fn spawn(mut assets: DrawAssets) {
    let mesh = assets.meshes.add(Rectangle::from_length(1.0));
    let material = assets.materials.add(ColorMaterial::default());
    assets.commands.spawn((
        Crowd,
        Mesh2d(mesh),
        MeshMaterial2d(material),
        Visibility::Hidden,
        NoFrustumCulling,
    ));
}

pub(super) fn draw(
    crowd: Single<(&MeshMaterial2d<ColorMaterial>, &mut Transform, &mut Visibility), With<Crowd>>,
    search: If<Res<Search>>,
    playback: If<Res<Playback>>,
    display: Res<DisplayOptions>,
    screen: Res<ScreenMapping>,
    particles: Query<(&Particle, &Position)>,
    mut assets: DrawAssets,
) {
    let (material, mut transform, mut visibility) = crowd.into_inner();
    let swarm = search.swarm();
    let is_crowd = display.swarm && swarm.before_move.len() > THRESHOLD;
    visibility.set_if_neq(visible_if(is_crowd));
    if !is_crowd {
        return;
    }
    let size = (screen.size / DOT_PIXELS).ceil();
    let mut dots = RgbaImage::new(size.x as u32, size.y as u32);
    particles.iter().for_each(|(particle, position)| {
        let spot = screen
            .project(swarm.drawn_position(particle.id(), position, playback.glide))
            .map(|spot| spot + screen.particle_lift())
            .filter(|spot| spot.min_element() >= 0.0);
        if let Some(dot) = spot.and_then(|spot| {
            dots.get_pixel_mut_checked((spot.x / DOT_PIXELS) as u32, (spot.y / DOT_PIXELS) as u32)
        }) {
            // A dot grows more opaque with each particle on it, so the map shows through a thin crowd.
            let [red, green, blue] =
                particle_colour(swarm.director.order(particle.id()), display.particle_colour).0;
            *dot = Rgba([red, green, blue, dot[3].saturating_add(90)]);
        }
    });
    let picture = assets.images.add(Image { sampler: ImageSampler::nearest(), ..texture(&[dots]) });
    if let Some(mut material) = assets.materials.get_mut(material) {
        material.texture = Some(picture);
    }
    // The unit square is stretched over the whole viewport.
    let [corner, right, down] =
        [Vec2::ZERO, Vec2::X, Vec2::Y].map(|share| screen.in_front(share * size * DOT_PIXELS));
    let across = right - corner;
    let up = corner - down;
    *transform = Transform::from_matrix(Mat4::from_cols(
        across.extend(0.0),
        up.extend(0.0),
        across.cross(up).normalize_or(Vec3::Z).extend(0.0),
        right.midpoint(down).extend(1.0),
    ));
}
