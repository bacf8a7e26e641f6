//! The sites and prizes as rows of named columns, which several formats share, and the CSV and JSON files.

use super::output_file::OutputFile;
use crate::{
    scenario::Scenario,
    sites::{Prize, Report, Site, balance::measures::Measure},
    world::World,
};
use serde::{Serialize, Serializer};
use serde_json::Value;
use std::io::{self, Write};

/// Writes a document on one line.
///
/// Build it from structs and [`OrderedObject`]. The order of an object in a [`Value`] depends on a
/// feature of `serde_json` that any crate in the host's build may turn on.
pub(crate) fn write_json(document: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    serde_json::to_writer(&mut *out, document)?;
    writeln!(out)
}

/// A named number, text, flag or null.
pub(super) struct Column {
    pub name: String,
    pub value: Value,
}

impl Column {
    pub fn new(name: impl Into<String>, value: impl Into<Value>) -> Self {
        Self { name: name.into(), value: value.into() }
    }
}

/// Columns that are written as a JSON object, in their order.
pub(super) struct OrderedObject(pub Vec<Column>);

impl Serialize for OrderedObject {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|column| (&column.name, &column.value)))
    }
}

/// The columns that every format gives a site. Names that users choose get a prefix, so that
/// none can collide with another or start a spreadsheet formula.
fn basic_columns(world: &World, rank: usize, site: &Site) -> Vec<Column> {
    let mut columns = vec![
        Column::new("rank", rank),
        Column::new("x", site.x),
        Column::new("y", site.y),
        Column::new("fitness", widened(site.fitness)),
        Column::new("biome", site.biome.name()),
        Column::new("water_distance", site.water_distance.map(widened)),
        Column::new("reachable", site.reachable),
    ];
    for (name, value) in &site.terms {
        columns.push(Column::new(format!("terms.{name}"), widened(*value)));
    }
    for (name, _) in world.scenario().resources.iter() {
        let count = site.resources.iter().find(|(held, _)| held == name).map_or(0, |(_, count)| *count);
        columns.push(Column::new(format!("resources.{name}"), count));
    }
    columns
}

/// Every column of `sites.csv`. New ones go at the end, where they disturb no reader.
pub(super) fn all_columns(world: &World, rank: usize, site: &Site) -> Vec<Column> {
    let mut columns = basic_columns(world, rank, site);
    columns.push(Column::new("height", widened(site.height)));
    columns.push(Column::new("u", site.u));
    columns.push(Column::new("v", site.v));
    if let Some(elevation) = site.elevation {
        columns.push(Column::new("elevation", widened(elevation)));
    }
    if let Some([east, north]) = site.geo {
        columns.push(Column::new("geo.east", east));
        columns.push(Column::new("geo.north", north));
    }
    if let Some(territory) = site.territory {
        for &measure in Measure::ALL {
            columns.push(Column::new(format!("territory.{}", measure.name()), territory[measure]));
        }
    }
    columns.extend(team_column(site));
    if let Some([column, row]) = site.tile {
        columns.push(Column::new("tile.column", column));
        columns.push(Column::new("tile.row", row));
    }
    columns
}

/// The columns of a site in the formats that keep to the basic ones, with its team if it has one.
pub(super) fn short_columns(world: &World, rank: usize, site: &Site) -> Vec<Column> {
    basic_columns(world, rank, site).into_iter().chain(team_column(site)).collect()
}

pub(super) fn team_column(site: &Site) -> Option<Column> {
    site.team.map(|team| Column::new("team", team))
}

/// The names of a prize's columns. The last is how many cells it has.
const PRIZE_COLUMNS: [&str; 4] = ["x", "y", "resource", "cells"];

pub(super) fn prize_columns(prize: &Prize) -> Vec<Column> {
    let values: [Value; 4] =
        [prize.x.into(), prize.y.into(), prize.resource.clone().into(), prize.cells.len().into()];
    PRIZE_COLUMNS.into_iter().zip(values).map(|(name, value)| Column::new(name, value)).collect()
}

/// The `f64` with the same shortest spelling. A cast would turn 0.1 into 0.10000000149.
pub(super) fn widened(value: f32) -> f64 {
    value.to_string().parse().unwrap_or(f64::NAN)
}

/// `sites.csv`, and `prizes.csv` if the scenario asks for prizes.
pub(super) fn csv_files(scenario: &Scenario) -> Vec<OutputFile> {
    let mut files = vec![OutputFile::new("sites.csv", write_sites)];
    if scenario.prizes.count > 0 {
        files.push(OutputFile::new("prizes.csv", |_, report, out| write_prizes(report, out)));
    }
    files
}

fn write_sites(world: &World, report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let mut table = csv::Writer::from_writer(out);
    for (rank, site) in (1..).zip(&report.sites) {
        let columns = all_columns(world, rank, site);
        if rank == 1 {
            table.write_record(columns.iter().map(|column| &column.name))?;
        }
        table.write_record(columns.into_iter().map(csv_field))?;
    }
    table.flush()
}

fn write_prizes(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let mut table = csv::Writer::from_writer(out);
    table.write_record(PRIZE_COLUMNS)?;
    for prize in report.prizes.iter().flatten() {
        table.write_record(prize_columns(prize).into_iter().map(csv_field))?;
    }
    table.flush()
}

fn csv_field(column: Column) -> String {
    match column.value {
        Value::Null => String::new(),
        // A spreadsheet would run a name that starts like a formula. The apostrophe marks it as text.
        Value::String(text) if text.starts_with(['=', '+', '-', '@']) => format!("'{text}"),
        Value::String(text) => text,
        other => other.to_string(),
    }
}
