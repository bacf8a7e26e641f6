//! An add-on for Battle for Wesnoth 1.16, with one multiplayer scenario.

use super::played::Played;
use crate::{board::Board, sites::Site, sort};
use std::io::{self, Write};

/// What ends the code of a bridge that runs north to south, north-east to south-west, or south-east to north-west.
const BRIDGE_DIRECTIONS: [char; 3] = ['|', '/', '\\'];

pub(super) fn write_main(_: &Played<'_>, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "#ifdef MULTIPLAYER")?;
    writeln!(out, "{{./scenarios}}")?;
    writeln!(out, "#endif")
}

/// The game lists add-ons by this file, and warns of one that has none.
pub(super) fn write_info(played: &Played<'_>, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "[info]")?;
    writeln!(out, "    title=\"{}\"", played.title())?;
    writeln!(out, "    type=\"scenario_mp\"")?;
    writeln!(out, "    version=\"1.0.0\"")?;
    writeln!(out, "[/info]")
}

pub(super) fn write_scenario(played: &Played<'_>, out: &mut dyn Write) -> io::Result<()> {
    let sides = sides(played);
    writeln!(out, "[multiplayer]")?;
    writeln!(out, "    id=terraswarm")?;
    writeln!(out, "    name=\"{}p — {}\"", sides.len(), played.title())?;
    writeln!(out, "    description=\"{}\"", played.description())?;
    writeln!(out, "    map_data=\"{{~add-ons/terraswarm/maps/terraswarm.map}}\"")?;
    writeln!(out, "    random_start_time=no")?;
    writeln!(out, "    {{DEFAULT_SCHEDULE}}")?;
    writeln!(out, "    {{DEFAULT_MUSIC_PLAYLIST}}")?;
    for (number, (_, site)) in (1..).zip(sides) {
        let team = site.team.map_or(number, |team| team + 1);
        writeln!(out, "    [side]")?;
        writeln!(out, "        side={number}")?;
        writeln!(out, "        team_name=team{team}")?;
        writeln!(out, "        user_team_name=\"Team {team}\"")?;
        writeln!(out, "        controller=human")?;
        writeln!(out, "        canrecruit=yes")?;
        writeln!(out, "        fog=yes")?;
        writeln!(out, "    [/side]")?;
    }
    writeln!(out, "[/multiplayer]")
}

/// The game draws a border of one hex round the map, which the file must hold too. It repeats the ground inside it.
pub(super) fn write_map(played: &Played<'_>, out: &mut dyn Write) -> io::Result<()> {
    let board = played.board;
    let columns = board.tiling.columns;
    let rows = board.tiling.rows;
    let mut codes = played.rows(&|tile| code(board, tile));
    for (number, (tile, _)) in (1..).zip(sides(played)) {
        let [column, row] = board.tiling.place(tile);
        codes[row][column].insert_str(0, &format!("{number} "));
    }
    for file_row in 0..rows + 2 {
        let code_at = |file_column: usize| {
            let column = file_column.clamp(1, columns) - 1;
            let row = file_row.clamp(1, rows) - 1;
            if [column + 1, row + 1] == [file_column, file_row] {
                return codes[row][column].as_str();
            }
            &board.rules.terrain(board.terrain_under_roads(row * columns + column)).code
        };
        writeln!(out, "{}", (0..columns + 2).map(code_at).collect::<Vec<_>>().join(", "))?;
    }
    Ok(())
}

/// The starts in the order in which they move. Teams take turns, so that no team moves all at once.
fn sides<'a>(played: &'a Played<'_>) -> Vec<(usize, &'a Site)> {
    let starts = played.starts();
    let earlier_allies =
        |index: usize| starts[..index].iter().filter(|(_, other)| other.team == starts[index].1.team).count();
    let mut order: Vec<usize> = (0..starts.len()).collect();
    sort::by_key(&mut order, |&index| (earlier_allies(index), starts[index].1.team));
    order.into_iter().map(|index| starts[index]).collect()
}

fn code(board: &Board, tile: usize) -> String {
    let terrain = board.terrain(tile);
    let with_resource =
        board[tile].resource.and_then(|kind| board.rules.resource(kind).codes.get(&terrain.name));
    let mut code = with_resource.unwrap_or(&terrain.code).clone();
    let is_bridge = board.rules.roads.as_ref().is_some_and(|roads| {
        // Rules may let a road cross water as it is. Its code then takes no direction.
        roads.bridge.index == board.terrain_index(tile) && roads.bridge.index != roads.terrain.index
    });
    if let Some(sides) = board.road_sides(tile).filter(|_| is_bridge) {
        // Opposite sides are three apart.
        let ends_along = |direction: &usize| sides.iter().filter(|side| side % 3 == *direction).count();
        code.extend((0..3).max_by_key(ends_along).map(|direction| BRIDGE_DIRECTIONS[direction]));
    }
    code
}
