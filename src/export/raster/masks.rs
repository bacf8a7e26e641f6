//! Black and white images of the biomes, resources, rivers, roads and lakes.

use super::{lines, pixel_grid::PixelGrid, resolution::Resolution};
use crate::{
    export::{images::encode, output_file::OutputFile},
    grid::{Cell, Grid},
    scenario::Scenario,
    sites::{Report, RouteKind},
    terrain::Biome,
    world::World,
};
use image::ExtendedColorType;
use std::collections::HashSet;

/// What a mask shows in white.
#[derive(Clone, Copy)]
enum Subject {
    Biome(Biome),
    /// The kind with this index in the catalogue.
    Resource(usize),
    Rivers,
    Roads,
    Lakes,
}

pub(in crate::export) fn files(scenario: &Scenario, resolution: Option<Resolution>) -> Vec<OutputFile> {
    let file = |stem: &str, subject: Subject| {
        OutputFile::new(format!("masks/{stem}.png"), move |world, report, out| {
            let mask = draw(subject, world, report, resolution);
            encode(mask.values(), mask.region().size, ExtendedColorType::L8, out)
        })
    };
    let mut files: Vec<_> =
        Biome::ALL.iter().map(|&biome| file(biome.name(), Subject::Biome(biome))).collect();
    for (index, (name, _)) in scenario.resources.iter().enumerate() {
        files.push(file(&file_stem(name), Subject::Resource(index)));
    }
    for (name, subject) in [("river", Subject::Rivers), ("road", Subject::Roads), ("lake", Subject::Lakes)] {
        let is_taken = scenario.resources.iter().any(|(kind, _)| kind == name);
        let prefix = if is_taken { "map." } else { "" };
        files.push(file(&format!("{prefix}{name}"), subject));
    }
    files
}

fn draw(subject: Subject, world: &World, report: &Report, resolution: Option<Resolution>) -> Grid<u8> {
    let shade = |is_set: bool| u8::from(is_set) * 255;
    let biome_at = |cell| world.layers.terrain.biome[cell];
    match subject {
        Subject::Biome(biome) => {
            let grid = PixelGrid::new(world, resolution, &biome_at);
            grid.image(&|pixel| shade(biome_at(dominant_cell(world, &grid, pixel)) == biome))
        }
        Subject::Lakes => {
            let grid = PixelGrid::new(world, resolution, &|cell| world.is_lake(cell));
            grid.image(&|pixel| shade(world.is_lake(dominant_cell(world, &grid, pixel))))
        }
        Subject::Resource(index) => {
            let is_held = |cell| world.layers.resources[cell] >> index & 1 == 1;
            let grid = PixelGrid::new(world, resolution, &is_held);
            grid.image(&|pixel| shade(is_held(grid.on_map(pixel).nearest())))
        }
        Subject::Rivers => {
            let is_river = |cell| world.is_river(cell);
            let downstream = |cell| world.rivers.as_ref()?.downstream(cell);
            lines::draw(&PixelGrid::new(world, resolution, &is_river), &is_river, &downstream)
        }
        Subject::Roads => {
            let roads = report.routes.iter().filter(|route| route.kind == RouteKind::Road);
            let cells: HashSet<_> = roads.flat_map(|road| &road.cells).collect();
            let is_road = |cell| cells.contains(&cell);
            lines::draw(&PixelGrid::new(world, resolution, &is_road), &is_road, &|_| None)
        }
    }
}

/// Of the four cells round a pixel, the nearest one of the biome that weighs most there.
/// Unlike the nearest of all four, it gives an enlarged border slopes in place of stairs.
fn dominant_cell(world: &World, grid: &PixelGrid, pixel: Cell) -> Cell {
    let position = grid.on_map(pixel);
    if position.fraction == [0.0; 2] {
        return position.before;
    }
    let cells = position.surrounding(grid.map);
    let biomes = cells.map(|(cell, _)| world.layers.terrain.biome[cell]);
    let rank = |&own: &usize| {
        let alike = (0..cells.len()).filter(|&other| biomes[other] == biomes[own]);
        let biome_weight: f32 = alike.map(|other| cells[other].1).sum();
        let (cell, weight) = cells[own];
        // Weights are not negative, so their bits sort as they do.
        (biome_weight.to_bits(), weight.to_bits(), cell)
    };
    (0..cells.len()).max_by_key(rank).map_or(position.before, |index| cells[index].0)
}

/// A resource's name as a file name that stays in its folder, is legal everywhere and is unique.
fn file_stem(name: &str) -> String {
    let escape = |letter: char| {
        if letter.is_alphanumeric() || matches!(letter, '_' | '-') {
            letter.to_string()
        } else {
            letter.to_string().bytes().map(|byte| format!("%{byte:02X}")).collect()
        }
    };
    let stem: String = name.chars().map(escape).collect();
    // Windows reserves these names for devices, with or without a number.
    let device = stem.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let is_taken =
        Biome::NAMES.contains(&name) || ["con", "prn", "aux", "nul", "com", "lpt"].contains(&device);
    if is_taken { format!("resource.{stem}") } else { stem }
}
