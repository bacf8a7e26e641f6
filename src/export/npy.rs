//! Layers as NumPy arrays, in version 1.0 of the format.

use super::output_file::OutputFile;
use crate::{grid::Cell, scenario::Scenario, sites::balance::NOBODY, world::World};
use std::io::{self, Write};

pub(super) fn files(scenario: &Scenario) -> Vec<OutputFile> {
    let mut files = vec![
        floats("height", |world, cell| world.layers.terrain.height[cell]),
        floats("slope", |world, cell| world.layers.terrain.slope[cell]),
        floats("flatness", |world, cell| world.layers.terrain.flatness(cell)),
        floats("fitness", |world, cell| world.fitness()[cell]),
        floats("water_distance", |world, cell| world.water_distance()[cell]),
        bytes("biome", |world, cell| world.layers.terrain.biome[cell] as u8),
        bytes("river", |world, cell| world.is_river(cell).into()),
        bytes("cover", |world, cell| world.cover(cell).unwrap_or_default() as u8),
        OutputFile::new("resources.npy", |world, _, out| {
            let kinds = world.scenario().resources.iter().len();
            write_array(world, "|u1", Some(kinds), out, |cell, row| {
                let held = world.layers.resources[cell];
                row.extend((0..kinds).map(|bit| (held >> bit & 1) as u8));
            })
        }),
    ];
    if scenario.is_balanced() {
        files.push(OutputFile::new("territory.npy", |world, report, out| {
            let owners = world.territories(report);
            write_array(world, "|u1", None, out, |cell, row| {
                row.push(owners.as_ref().map_or(NOBODY, |owners| owners[cell]))
            })
        }));
    }
    if scenario.lakes.enabled || scenario.terrain.heightmap.is_some() && scenario.heightmap.lake_area > 0 {
        files.push(bytes("lake", |world, cell| world.is_lake(cell).into()));
    }
    if scenario.climate.enabled {
        files.extend([
            bytes("vegetation", |world, cell| world.vegetation(cell).unwrap_or_default() as u8),
            floats("temperature", |world, cell| world.temperature(cell).unwrap_or(f32::NAN)),
            floats("rainfall", |world, cell| world.rainfall(cell).unwrap_or(f32::NAN)),
        ]);
    }
    files
}

fn floats(name: &str, value: fn(&World, Cell) -> f32) -> OutputFile {
    OutputFile::new(format!("{name}.npy"), move |world, _, out| {
        write_array(world, "<f4", None, out, |cell, row| row.extend(value(world, cell).to_le_bytes()))
    })
}

fn bytes(name: &str, value: fn(&World, Cell) -> u8) -> OutputFile {
    OutputFile::new(format!("{name}.npy"), move |world, _, out| {
        write_array(world, "|u1", None, out, |cell, row| row.push(value(world, cell)))
    })
}

/// Writes an array with the map's rows and columns, and `depth` values in each cell if that is given.
/// `append` adds one cell's bytes to a row.
fn write_array(
    world: &World,
    dtype: &str,
    depth: Option<usize>,
    out: &mut dyn Write,
    append: impl Fn(Cell, &mut Vec<u8>),
) -> io::Result<()> {
    /// With the ten bytes before it, this aligns the data to 64 bytes.
    const HEADER_LENGTH: u16 = 118;
    let map = world.region();
    let depth = depth.map_or(String::new(), |depth| format!(", {depth}"));
    let header = format!(
        "{{'descr': '{dtype}', 'fortran_order': False, 'shape': ({}, {}{depth}), }}",
        map.size[1], map.size[0]
    );
    out.write_all(b"\x93NUMPY\x01\x00")?;
    out.write_all(&HEADER_LENGTH.to_le_bytes())?;
    writeln!(out, "{header:<width$}", width = usize::from(HEADER_LENGTH) - 1)?;
    let mut row = Vec::new();
    map.row_starts().try_for_each(|[west, y]| {
        row.clear();
        (west..map.end(0)).for_each(|x| append([x, y], &mut row));
        out.write_all(&row)
    })
}
