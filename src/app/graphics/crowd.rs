//! Draws a large swarm as dots in one picture, so that its cost on the graphics card is fixed.

use super::{
    options::DisplayOptions,
    params::{DrawAssets, visible_if},
    screen_mapping::ScreenMapping,
    textures::texture,
    viewpoint::swarm_layer,
};
use crate::{
    app::simulation::{Particle, Playback, Position, Search, SwarmIndex},
    picture::marks::{colour_of_particle, contender_colour},
    schema::Colour,
    sites::race::MAX_CONTENDERS,
};
use bevy::{camera::visibility::NoFrustumCulling, image::ImageSampler, prelude::*};
use image::{Rgba, RgbaImage};

/// With more particles than this, a swarm is a crowd.
pub(super) const THRESHOLD: usize = 4000;
/// The side of a dot, in logical pixels.
const DOT_PIXELS: f32 = 2.0;

/// Marks the picture of the swarm with this index.
#[derive(Component)]
pub(super) struct Crowd(usize);

/// The colour of a swarm's particles that are in no flock. In a race it is the contender's.
pub(super) fn lone_colour(search: &Search, index: usize, usual: Colour) -> Colour {
    if search.is_race() { contender_colour(index) } else { usual }
}

pub(super) fn spawn(mut assets: DrawAssets) {
    let mesh = Mesh2d(assets.meshes.add(Rectangle::from_length(1.0)));
    for index in 0..MAX_CONTENDERS {
        let material = MeshMaterial2d(assets.materials.add(ColorMaterial::default()));
        assets.commands.spawn((Crowd(index), mesh.clone(), material, Visibility::Hidden, NoFrustumCulling));
    }
}

pub(super) fn draw(
    crowds: Query<(Entity, &Crowd, &MeshMaterial2d<ColorMaterial>)>,
    search: If<Res<Search>>,
    playback: If<Res<Playback>>,
    display: Res<DisplayOptions>,
    screen: Res<ScreenMapping>,
    particles: Query<(&SwarmIndex, &Particle, &Position)>,
    mut assets: DrawAssets,
) {
    let size = (screen.size / DOT_PIXELS).ceil();
    for (entity, &Crowd(index), material) in &crowds {
        let swarm =
            search.swarms.get(index).filter(|swarm| display.swarm && swarm.before_move.len() > THRESHOLD);
        let mut entity = assets.commands.entity(entity);
        entity.insert_if_neq(visible_if(swarm.is_some()));
        let Some(swarm) = swarm else { continue };
        entity
            .insert_if_neq(swarm_layer(index, search.is_race()))
            .insert_if_neq(covering(&screen, size * DOT_PIXELS));
        let lone = lone_colour(&search, index, display.particle_colour);
        let mut dots = RgbaImage::new(size.x as u32, size.y as u32);
        particles.iter().filter(|(its_swarm, ..)| its_swarm.get() == index).for_each(
            |(_, particle, position)| {
                if let Some(pixel) =
                    screen.project(swarm.drawn_position(particle.id(), position, playback.glide))
                {
                    let colour = colour_of_particle(swarm.director.order(particle.id()), lone, swarm.teams());
                    add_dot(&mut dots, pixel + screen.particle_lift(), colour);
                }
            },
        );
        let picture = assets.images.add(Image { sampler: ImageSampler::nearest(), ..texture(&[dots]) });
        if let Some(mut material) = assets.materials.get_mut(material) {
            material.texture = Some(picture);
        }
    }
}

/// A dot grows more opaque with each particle on it, so the map shows through a thin crowd.
#[inline]
fn add_dot(dots: &mut RgbaImage, pixel: Vec2, Colour([red, green, blue]): Colour) {
    if pixel.min_element() >= 0.0
        && let Some(dot) =
            dots.get_pixel_mut_checked((pixel.x / DOT_PIXELS) as u32, (pixel.y / DOT_PIXELS) as u32)
    {
        *dot = Rgba([red, green, blue, dot[3].saturating_add(90)]);
    }
}

/// The transform that stretches the unit square over so many pixels from the viewport's top left.
fn covering(screen: &ScreenMapping, pixels: Vec2) -> Transform {
    let [corner, right, down] = [Vec2::ZERO, Vec2::X, Vec2::Y].map(|share| screen.in_front(share * pixels));
    let across = right - corner;
    let up = corner - down;
    Transform::from_matrix(Mat4::from_cols(
        across.extend(0.0),
        up.extend(0.0),
        across.cross(up).normalize_or(Vec3::Z).extend(0.0),
        right.midpoint(down).extend(1.0),
    ))
}
