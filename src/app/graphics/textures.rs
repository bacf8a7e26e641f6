//! Pictures as textures.

use crate::picture::{Painter, Style, Zoom};
use bevy::{
    asset::RenderAssetUsages,
    image::ImageSampler,
    prelude::*,
    render::render_resource::{Extent3d, TextureDimension, TextureFormat},
};
use image::RgbaImage;

/// Makes a texture from a picture and any of its mip levels, largest first.
pub(super) fn texture(levels: &[RgbaImage]) -> Image {
    let size = Extent3d { width: levels[0].width(), height: levels[0].height(), depth_or_array_layers: 1 };
    let mut image = Image::new_uninit(
        size,
        TextureDimension::D2,
        TextureFormat::Rgba8UnormSrgb,
        RenderAssetUsages::RENDER_WORLD,
    );
    image.data = Some(levels.iter().map(|level| level.as_raw().as_slice()).collect::<Vec<_>>().concat());
    image.texture_descriptor.mip_level_count = levels.len() as u32;
    image.sampler = ImageSampler::linear();
    image
}

pub(super) fn opaque(texture: Option<Handle<Image>>) -> ColorMaterial {
    ColorMaterial { texture, alpha_mode: bevy::sprite_render::AlphaMode2d::Opaque, ..default() }
}

/// The whole map without marks, for a host.
pub(in crate::app) fn terrain_image(world: &crate::World) -> Image {
    let painter = Painter::new(world, &Style { resources: 0, ..default() });
    let picture = painter.paint_map(Zoom::fitting(world.region(), 2048));
    Image { asset_usage: RenderAssetUsages::default(), ..texture(&[picture]) }
}
