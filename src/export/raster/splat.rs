//! Texture weights for a terrain's material, which sum to 255 at each pixel.

use super::{
    pixel_grid::{PixelGrid, Position},
    resolution::Resolution,
};
use crate::{
    climate::Vegetation,
    export::{images::encode, output_file::OutputFile, tables::write_json},
    grid::{Cell, Grid, Region, shifted},
    terrain::{Biome, Cover, ceilings},
    world::World,
};
use image::ExtendedColorType;
use serde::Serialize;
use std::{array::from_fn, cell::OnceCell, cmp::Reverse, rc::Rc};

/// The textures are the same on every map, so that one material serves them all. Unity's terrain tools import eight.
const TEXTURES: [&str; 8] = ["grass", "dry_grass", "forest", "sand", "dirt", "mud", "rock", "snow"];
const CHANNELS: [&str; 4] = ["r", "g", "b", "a"];

/// The proportions of the textures at one point.
type Mix = [f32; TEXTURES.len()];
/// A mix as it is stored, in whole numbers that sum to 255.
type Weights = [u8; TEXTURES.len()];

const GRASS: Mix = pure(0);
const DRY_GRASS: Mix = pure(1);
const FOREST: Mix = pure(2);
const SAND: Mix = pure(3);
const DIRT: Mix = pure(4);
const MUD: Mix = pure(5);
const ROCK: Mix = pure(6);
const SNOW: Mix = pure(7);

const fn pure(texture: usize) -> Mix {
    let mut mix = [0.0; TEXTURES.len()];
    mix[texture] = 1.0;
    mix
}

/// The content of `channels.json`, which says where each texture's weights are.
#[derive(Serialize)]
struct ChannelList {
    channels: [Channel; TEXTURES.len()],
}

#[derive(Serialize)]
struct Channel {
    name: &'static str,
    file: String,
    channel: &'static str,
}

/// RGBA files with four textures each, and the list of their channels.
pub(in crate::export) fn packed_files(resolution: Option<Resolution>) -> Vec<OutputFile> {
    let file_name = |index: usize| format!("splat{index}.png");
    let channels = from_fn(|texture| Channel {
        name: TEXTURES[texture],
        file: file_name(texture / CHANNELS.len()),
        channel: CHANNELS[texture % CHANNELS.len()],
    });
    let list = ChannelList { channels };
    let list_file = OutputFile::new("splat/channels.json", move |_, _, out| write_json(&list, out));
    let names = (0..TEXTURES.len() / CHANNELS.len()).map(|index| format!("splat/{}", file_name(index)));
    images(names, ExtendedColorType::Rgba8, resolution).chain([list_file]).collect()
}

/// A grey file for each texture.
pub(in crate::export) fn grey_files(resolution: Option<Resolution>) -> Vec<OutputFile> {
    let names = TEXTURES.iter().map(|texture| format!("weights/{texture}.png"));
    images(names, ExtendedColorType::L8, resolution).collect()
}

/// Files of this colour type, each with as many of the textures as it has channels.
fn images(
    names: impl Iterator<Item = String>,
    colour: ExtendedColorType,
    resolution: Option<Resolution>,
) -> impl Iterator<Item = OutputFile> {
    let channels = usize::from(colour.channel_count());
    // The first file to be written works out the weights for all of them.
    let shared = Rc::new(OnceCell::new());
    names.enumerate().map(move |(index, name)| {
        let shared = Rc::clone(&shared);
        OutputFile::new(name, move |world, _, out| {
            let image: &Grid<Weights> = shared.get_or_init(|| weights(world, resolution));
            let own = image.values().iter().flat_map(|weights| &weights[index * channels..][..channels]);
            encode(&own.copied().collect::<Vec<_>>(), image.region().size, colour, out)
        })
    })
}

/// The weights at each pixel. A cubic B-spline over the cells' own weights both softens and enlarges them.
fn weights(world: &World, resolution: Option<Resolution>) -> Grid<Weights> {
    let [.., mountain_foot] = ceilings(&world.scenario().terrain);
    let cells = Grid::from_cells(world.region(), |cell| apportion(mix_at(world, cell, mountain_foot)));
    let grid = PixelGrid::new(world, resolution, &|cell| cells[cell]);
    grid.image(&|pixel| {
        let Position { before, fraction } = grid.on_map(pixel);
        let [across, down] = fraction.map(b_spline);
        let mut mix = Mix::default();
        for step @ [dx, dy] in Region::new([-1, -1], [4, 4]).cells() {
            let share = across[(dx + 1) as usize] * down[(dy + 1) as usize];
            for (sum, weight) in mix.iter_mut().zip(cells[grid.map.nearest(shifted(before, step))]) {
                *sum += share * f32::from(weight);
            }
        }
        apportion(mix)
    })
}

/// Six times the weights of four samples, at `share` of the way from the second to the third.
fn b_spline(share: f32) -> [f32; 4] {
    let outer = |nearness: f32| nearness * nearness * nearness;
    let inner = |distance: f32| 4.0 - distance * distance * (6.0 - 3.0 * distance);
    [outer(1.0 - share), inner(share), inner(1.0 - share), outer(share)]
}

/// The textures of one cell. `mountain_foot` is the height at which the mountains begin.
#[inline(never)]
fn mix_at(world: &World, cell: Cell, mountain_foot: f32) -> Mix {
    let terrain = &world.layers.terrain;
    let height = terrain.height[cell];
    let depth = world.scenario().terrain.water_level as f32 - height;
    let ground = match (terrain.biome[cell], world.vegetation(cell)) {
        (Biome::Water, _) if world.is_lake(cell) => MUD,
        (Biome::Water, _) => blend(SAND, MUD, smoothstep(depth, 0.01, 0.08)),
        (_, Some(Vegetation::Snow)) => SNOW,
        (Biome::Beach, Some(vegetation)) => blend(SAND, mix_under(vegetation), 0.25),
        (Biome::Highlands, Some(vegetation)) => blend(mix_under(vegetation), ROCK, 0.4),
        (Biome::Mountains, Some(vegetation)) => blend(mix_under(vegetation), ROCK, 0.8),
        (_, Some(vegetation)) => mix_under(vegetation),
        (Biome::Beach, None) => SAND,
        (Biome::Plains, None) => GRASS,
        (Biome::Foothills, None) => blend(GRASS, FOREST, 0.6),
        (Biome::Hills, None) => blend(DRY_GRASS, GRASS, 0.3),
        (Biome::Highlands, None) => blend(DIRT, ROCK, 0.4),
        (Biome::Mountains, None) => blend(ROCK, SNOW, smoothstep(height - mountain_foot, 0.02, 0.07)),
    };
    let covered = match world.scenario().cover.enabled.then(|| world.cover(cell)).flatten() {
        Some(Cover::Tree) => blend(ground, FOREST, 0.8),
        Some(Cover::Dirt) => DIRT,
        _ => ground,
    };
    blend(covered, ROCK, 0.85 * smoothstep(terrain.slope[cell] / terrain.max_slope, 0.7, 1.6))
}

fn mix_under(vegetation: Vegetation) -> Mix {
    match vegetation {
        Vegetation::Water => MUD,
        Vegetation::Desert => SAND,
        Vegetation::Steppe => blend(DRY_GRASS, DIRT, 0.15),
        Vegetation::Grassland => GRASS,
        Vegetation::Forest => blend(FOREST, GRASS, 0.25),
        Vegetation::Rainforest => blend(FOREST, MUD, 0.15),
        Vegetation::Taiga => blend(FOREST, DIRT, 0.25),
        Vegetation::Tundra => blend(blend(DIRT, DRY_GRASS, 0.4), SNOW, 0.15),
        Vegetation::Marsh => blend(MUD, GRASS, 0.35),
        Vegetation::Snow => SNOW,
    }
}

fn blend(from: Mix, to: Mix, share: f32) -> Mix {
    from_fn(|texture| from[texture] * (1.0 - share) + to[texture] * share)
}

/// Rises smoothly from 0 at `low` to 1 at `high`.
fn smoothstep(value: f32, low: f32, high: f32) -> f32 {
    let share = ((value - low) / (high - low)).clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}

/// Shares out 255 in proportion. What rounding down leaves over goes to the largest remainders.
fn apportion(mix: Mix) -> Weights {
    let scale = 255.0 / mix.iter().sum::<f32>();
    let mut weights = mix.map(|share| (share * scale) as u8);
    let mut remainders: Mix = from_fn(|texture| mix[texture] * scale - f32::from(weights[texture]));
    for _ in weights.iter().map(|&weight| u32::from(weight)).sum()..255 {
        let largest = (0..mix.len()).max_by_key(|&texture| (remainders[texture].to_bits(), Reverse(texture)));
        let texture = largest.unwrap_or_default();
        weights[texture] += 1;
        remainders[texture] = 0.0;
    }
    weights
}
