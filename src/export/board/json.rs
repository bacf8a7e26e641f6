//! A board as plain JSON, for any game. docs/boards.md describes the fields.

use super::played::Played;
use crate::{
    board::rules::Yields,
    export::tables::write_json,
    grid::{BoardShape, Symmetry},
    sites::{Site, balance::measures::Measures},
};
use serde::Serialize;
use std::io::{self, Write};

/// Each list of lists has a value for each tile, row by row from the north-west.
#[derive(Serialize)]
struct Document<'a> {
    format: u32,
    game: &'a str,
    shape: BoardShape,
    columns: usize,
    rows: usize,
    symmetry: Symmetry,
    diagonal_moves: bool,
    terrains: Vec<TerrainEntry<'a>>,
    resources: Vec<ResourceEntry<'a>>,
    terrain: Vec<Vec<u8>>,
    resource: Vec<Vec<Option<u8>>>,
    river: Vec<Vec<bool>>,
    road: Vec<Vec<bool>>,
    worth: Vec<Vec<f64>>,
    starts: Vec<StartEntry>,
    balance: Option<Measures>,
}

#[derive(Serialize)]
struct TerrainEntry<'a> {
    name: &'a str,
    code: &'a str,
    move_cost: Option<f32>,
    is_water: bool,
    can_settle: bool,
    yields: &'a Yields,
    colour: String,
}

#[derive(Serialize)]
struct ResourceEntry<'a> {
    name: &'a str,
    yields: &'a Yields,
}

#[derive(Serialize)]
struct StartEntry {
    column: usize,
    row: usize,
    team: Option<usize>,
    territory: Option<Measures>,
}

pub(super) fn write(played: &Played<'_>, out: &mut dyn Write) -> io::Result<()> {
    let board = played.board;
    let rules = &board.rules;
    let terrains = (0..=u8::MAX).zip(&rules.terrains).map(|(index, terrain)| TerrainEntry {
        name: &terrain.name,
        code: &terrain.code,
        move_cost: terrain.move_cost,
        is_water: rules.is_water(index),
        can_settle: terrain.can_settle,
        yields: &terrain.yields,
        colour: terrain.colour.to_string(),
    });
    let resources = rules
        .resources
        .iter()
        .map(|resource| ResourceEntry { name: &resource.name, yields: &resource.yields });
    let start = |(tile, site): (usize, &Site)| {
        let [column, row] = board.tiling.place(tile);
        StartEntry { column, row, team: site.team, territory: site.territory }
    };
    let document = Document {
        format: 1,
        game: &rules.game,
        shape: board.tiling.shape,
        columns: board.tiling.columns,
        rows: board.tiling.rows,
        symmetry: board.tiling.twins.symmetry,
        diagonal_moves: rules.diagonal_moves && !board.tiling.is_hex(),
        terrains: terrains.collect(),
        resources: resources.collect(),
        terrain: played.rows(&|tile| board.terrain_index(tile)),
        resource: played.rows(&|tile| board[tile].resource),
        river: played.rows(&|tile| board[tile].has_river),
        road: played.rows(&|tile| board[tile].has_road),
        worth: played.rows(&|tile| board.worth(tile)),
        starts: played.starts().into_iter().map(start).collect(),
        balance: played.report.balance,
    };
    write_json(&document, out)
}
