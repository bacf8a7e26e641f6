//! The formats, and the files of each.

use super::{
    board::{self, Target},
    geojson, glb, images, npy,
    output_file::OutputFile,
    raster::{Resolution, heights::HeightImage, masks, splat},
    tables, tiled, tilemap,
};
use crate::{scenario::Scenario, schema::choice};

choice! {
    /// A kind of export. docs/exports.md describes each.
    pub Format {
        /// Every layer as a NumPy array.
        Npy = "npy",
        /// The shaded map, with resources, routes and sites.
        Png = "png",
        /// Heights as a 16-bit grey PNG.
        Png16 = "png16",
        /// Heights as 16-bit little-endian RAW.
        R16 = "r16",
        /// A mask for each biome and resource, and for rivers, roads and lakes.
        Masks = "masks",
        /// A Tiled map with a plain tile for each cell, and a layer for each resource.
        Tiled = "tiled",
        /// A textured mesh as binary glTF.
        Glb = "glb",
        /// The sites, and any prizes, as tables.
        Csv = "csv",
        /// The whole report, with its routes.
        Json = "json",
        /// Sites, prizes, roads, rivers and territories for GIS programs.
        Geojson = "geojson",
        /// Texture weights, four to an RGBA PNG.
        Splat = "splat",
        /// The same weights, each as an 8-bit grey PNG.
        Weights = "weights",
        /// A Tiled map for games, with shores, rivers and roads that join up.
        Tilemap = "tilemap",
        /// A strategy game's board, as JSON and as a Tiled map.
        Board = "board",
        /// A scenario for Freeciv 3.0.
        Freeciv = "freeciv",
        /// An add-on for Battle for Wesnoth 1.16.
        Wesnoth = "wesnoth",
    }
}

impl Format {
    #[cfg(feature = "app")]
    pub(crate) fn help(self) -> &'static str {
        Self::HELP[self as usize].trim()
    }

    /// Whether a resolution sets the size of its images.
    pub(crate) fn has_resolution(self) -> bool {
        matches!(self, Self::Png16 | Self::R16 | Self::Masks | Self::Splat | Self::Weights)
    }

    /// The game that it writes a board for, if it writes one.
    pub(super) fn target(self) -> Option<Target> {
        match self {
            Self::Board => Some(Target::AnyGame),
            Self::Freeciv => Some(Target::Freeciv),
            Self::Wesnoth => Some(Target::Wesnoth),
            _ => None,
        }
    }

    pub(super) fn files(self, scenario: &Scenario, resolution: Option<Resolution>) -> Vec<OutputFile> {
        match self {
            Self::Npy => npy::files(scenario),
            Self::Png => vec![OutputFile::new("map.png", images::write_map)],
            Self::Png16 => vec![OutputFile::new("height.png", move |world, report, out| {
                HeightImage::new(world, report, resolution).write_png16(out)
            })],
            Self::R16 => vec![OutputFile::new("height.r16", move |world, report, out| {
                HeightImage::new(world, report, resolution).write_r16(out)
            })],
            Self::Masks => masks::files(scenario, resolution),
            Self::Tiled => tiled::files(),
            Self::Glb => vec![OutputFile::new("terrain.glb", glb::write)],
            Self::Csv => tables::csv_files(scenario),
            Self::Json => {
                vec![OutputFile::new("sites.json", |_, report, out| tables::write_json(report, out))]
            }
            Self::Geojson => vec![OutputFile::new("map.geojson", geojson::write)],
            Self::Splat => splat::packed_files(resolution),
            Self::Weights => splat::grey_files(resolution),
            Self::Tilemap => tilemap::files(),
            Self::Board => board::files(Target::AnyGame),
            Self::Freeciv => board::files(Target::Freeciv),
            Self::Wesnoth => board::files(Target::Wesnoth),
        }
    }
}
