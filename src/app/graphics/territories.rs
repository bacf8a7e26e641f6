//! Keeps a picture of the territories, and lays its tint over the map.

use super::{
    options::{DisplayOptions, MapTransform},
    params::{DrawAssets, visible_if},
    screen_mapping::ScreenMapping,
    textures::texture,
};
use crate::{
    app::{
        job::{Job, JobFailed},
        schedule::Busy,
        simulation::{ActiveWorld, Search},
    },
    grid::Cell,
    picture::territory::TerritoryPicture,
    shared::Shared,
    travel::Walking,
};
use bevy::{math::Affine2, prelude::*};
use image::RgbaImage;

/// Everything that the picture depends on. It is painted again only when one of these changes.
#[derive(Clone, PartialEq)]
struct TerritoryInputs {
    land: Shared<Walking>,
    starts: Vec<Cell>,
    is_final: bool,
}

/// The picture of the territories: a quick estimate while the starts move, and then the exact one.
#[derive(Resource, Default)]
pub(super) struct TerritoryOverlay {
    pub picture: Option<TerritoryPicture>,
    inputs: Option<TerritoryInputs>,
    /// Paints the exact picture, which takes a walk over the whole map.
    job: Job<Option<TerritoryPicture>>,
}

/// Marks the quad that lays the tint over the flat map.
#[derive(Component)]
pub(super) struct FlatTint;

/// The tint for the tiles of the 3-D view, whose texture coordinates span the map.
#[derive(Resource)]
pub(super) struct DrapedTint {
    pub material: Handle<ColorMaterial>,
    pub is_shown: bool,
}

pub(super) fn spawn(mut assets: DrawAssets) {
    let draped = assets.materials.add(ColorMaterial::default());
    assets.commands.insert_resource(DrapedTint { material: draped, is_shown: false });
    let mesh = assets.meshes.add(Rectangle::from_length(1.0));
    let material = assets.materials.add(ColorMaterial::default());
    assets.commands.spawn((FlatTint, Mesh2d(mesh), MeshMaterial2d(material), Visibility::Hidden));
}

pub(super) fn paint(
    mut territories: ResMut<TerritoryOverlay>,
    search: If<Res<Search>>,
    display: Res<DisplayOptions>,
    mut busy: ResMut<Busy>,
    mut failures: MessageWriter<JobFailed>,
) {
    let inputs = search.balancer().filter(|_| display.territories).map(|_| TerritoryInputs {
        land: search.world.walking.clone(),
        starts: search.swarm().director.sites().iter().map(|start| start.cell()).collect(),
        is_final: search.report().is_some(),
    });
    if territories.inputs != inputs {
        let picture = inputs.as_ref().and(search.balancer()).and_then(TerritoryPicture::of_search);
        *territories = TerritoryOverlay { picture, inputs, job: Job::default() };
        if let Some(report) = search.report().filter(|_| territories.picture.is_some()).cloned() {
            let world = search.world.clone();
            territories.job.start(move || TerritoryPicture::of_result(&world, &report));
        }
    }
    busy.0 |= territories.job.is_running();
    match territories.bypass_change_detection().job.take_result() {
        Some(Ok(picture)) => territories.picture = picture,
        Some(Err(error)) => _ = failures.write(JobFailed::new("paint the territories", &error)),
        None => {}
    }
}

pub(super) fn show_tint(
    flat: Single<(&MeshMaterial2d<ColorMaterial>, &mut Transform, &mut Visibility), With<FlatTint>>,
    territories: Res<TerritoryOverlay>,
    world: Res<ActiveWorld>,
    placement: Res<MapTransform>,
    screen: Res<ScreenMapping>,
    mut draped: ResMut<DrapedTint>,
    mut assets: DrawAssets,
) {
    let (material, mut transform, mut visibility) = flat.into_inner();
    draped.is_shown = territories.picture.is_some();
    visibility.set_if_neq(visible_if(draped.is_shown && screen.is_flat()));
    let Some(picture) =
        territories.picture.as_ref().filter(|_| territories.is_changed() || placement.is_changed())
    else {
        return;
    };
    let image = assets.images.add(texture(&[for_linear_light(&picture.tint)]));
    if let Some(mut material) = assets.materials.get_mut(&draped.material) {
        let share = [0, 1].map(|axis| world.region().size[axis] as f32 / picture.region.size[axis] as f32);
        material.texture = Some(image.clone());
        material.uv_transform = Affine2::from_scale(share.into());
    }
    if let Some(mut material) = assets.materials.get_mut(material) {
        material.texture = Some(image);
    }
    // The tint lies above the map's chunks and below a host's sprites at z = 0.
    *transform = placement.0
        * Transform::from_translation(world.to_bevy(picture.region.centre()).extend(-0.5))
            .with_scale(Vec2::from(picture.region.size.map(|side| side as f32)).extend(1.0));
}

/// Adjusts a tint's colours for the graphics card, which blends in linear light, where a thin bright
/// tint washes the land out. On typical land the result looks as `tint` does in an exported picture.
fn for_linear_light(tint: &RgbaImage) -> RgbaImage {
    const LAND: [f32; 3] = [0.5, 0.62, 0.36];
    let corrected = |pixel: [u8; 4]| {
        let alpha = f32::from(pixel[3].max(1)) / 255.0;
        let [red, green, blue] = [0, 1, 2].map(|channel| {
            let wanted = Srgba::gamma_function(LAND[channel].lerp(f32::from(pixel[channel]) / 255.0, alpha));
            let added = (wanted - (1.0 - alpha) * Srgba::gamma_function(LAND[channel])) / alpha;
            (255.0 * Srgba::gamma_function_inverse(added.clamp(0.0, 1.0))).round() as u8
        });
        [red, green, blue, pixel[3]]
    };
    // Most pixels repeat the one before, so its result is kept.
    let mut result = tint.clone();
    let mut last_input = [0; 4];
    let mut last_output = [0; 4];
    for pixel in result.pixels_mut() {
        if pixel.0 != last_input {
            last_input = pixel.0;
            last_output = corrected(pixel.0);
        }
        pixel.0 = last_output;
    }
    result
}
