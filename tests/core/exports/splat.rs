//! Texture weights.

use super::{grey, json};
use crate::support::Folder;
use std::collections::BTreeMap;
use terraswarm::Vegetation::{Desert, Forest, Grassland, Steppe};

/// Each texture's weights, found by way of the list of channels.
fn textures(folder: &Folder) -> BTreeMap<String, Vec<u8>> {
    let list = json(folder, "splat/channels.json");
    let channels = list["channels"].as_array().unwrap().iter().map(|entry| {
        let [name, file, channel] = ["name", "file", "channel"].map(|key| entry[key].as_str().unwrap());
        let image = image::open(folder.path(&format!("splat/{file}"))).unwrap();
        let weights = image.as_rgba8().unwrap().pixels().map(|pixel| pixel["rgba".find(channel).unwrap()]);
        (name.to_owned(), weights.collect())
    });
    channels.collect()
}

#[test]
fn weights_sum_to_255_are_soft_and_are_the_same_in_both_formats() {
    let folder = Folder::new();
    folder.run("export --size 90x60 --resolution 357x237 --format splat,weights --out .").ok();
    let textures = textures(&folder);
    assert!(
        (0..357 * 237).all(|at| textures.values().map(|weights| u32::from(weights[at])).sum::<u32>() == 255)
    );
    for (name, weights) in &textures {
        assert!(grey(&folder, &format!("weights/{name}.png")).as_raw() == weights, "{name}");
        let steps = weights.chunks(357).flat_map(|row| row.windows(2)).map(|pair| pair[0].abs_diff(pair[1]));
        assert!(steps.max() < Some(52), "{name}");
    }
}

/// The texture with the most weight over these pixels.
fn leader(textures: &BTreeMap<String, Vec<u8>>, is_counted: impl Fn(usize) -> bool) -> &str {
    let total = |weights: &[u8]| -> u64 {
        (0..weights.len()).filter(|&at| is_counted(at)).map(|at| u64::from(weights[at])).sum()
    };
    let (name, weights) = textures.iter().max_by_key(|(_, weights)| total(weights)).unwrap();
    assert!(total(weights) > 0);
    name
}

#[test]
fn textures_follow_the_biome_and_the_slope() {
    let folder = Folder::new();
    folder.run("export --set terrain.max_slope=0.018 --format splat,npy --out .").ok();
    let textures = textures(&folder);
    let biomes = folder.npy("biome.npy").1;
    let slopes = folder.floats("slope.npy");
    let on_the_level =
        [1, 2, 6].map(|biome| leader(&textures, |at| biomes[at] == biome && slopes[at] < 0.01));
    assert_eq!(on_the_level, ["sand", "grass", "snow"]);
    assert_eq!(leader(&textures, |at| biomes[at] == 2 && slopes[at] > 0.028), "rock");
}

#[test]
fn with_a_climate_textures_follow_the_vegetation_and_lakes_have_a_mask() {
    let folder = Folder::new();
    folder.run("export --preset realm --format splat,masks,npy --out .").ok();
    let [biomes, growth, lakes] =
        ["biome", "vegetation", "lake"].map(|name| folder.npy(&format!("{name}.npy")).1);
    let textures = textures(&folder);
    let on_the_plains = [Desert, Steppe, Grassland, Forest]
        .map(|own| leader(&textures, |at| biomes[at] == 2 && growth[at] == own as u8));
    assert_eq!(on_the_plains, ["sand", "dry_grass", "grass", "forest"]);
    assert!(lakes.contains(&1) && grey(&folder, "masks/lake.png").iter().map(|pixel| pixel / 255).eq(lakes));
}
