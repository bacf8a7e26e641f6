//! A scenario for Freeciv 3.0.
//!
//! The server does not stop at a scenario that it cannot load. It plays a random map instead,
//! so benches/games/check_loading.py compares the map that it loaded with this one.

use super::played::Played;
use std::io::{self, Write};

/// The extra that stands for a river. Resources are extras too.
const RIVER: &str = "River";
/// Freeciv's usual set of nations has only so many. More players need the whole set.
const CORE_NATIONS: usize = 50;

pub(super) fn write(played: &Played<'_>, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "[scenario]")?;
    writeln!(out, "game_version=3000000")?;
    writeln!(out, "is_scenario=TRUE")?;
    writeln!(out, "name=\"{}\"", played.title())?;
    writeln!(out, "description=\"{}\"", played.description())?;
    // Another ruleset would have other terrains and yields than those that the starts were levelled for.
    writeln!(out, "ruleset_locked=TRUE")?;
    write_names(played, out)?;

    writeln!(out, "\n[game]")?;
    writeln!(out, "phase_mode=\"Concurrent\"")?;
    writeln!(out, "phase_mode_stored=\"Concurrent\"")?;
    writeln!(out, "year=-4000")?;
    // The file holds no players. Unless it says so, a game of AIs alone never starts.
    writeln!(out, "save_players=FALSE")?;
    write_settings(played, out)?;
    write_map(played, out)
}

/// The section that says what the map's letters and bits stand for.
fn write_names(played: &Played<'_>, out: &mut dyn Write) -> io::Result<()> {
    let rules = &played.board.rules;
    writeln!(out, "\n[savefile]")?;
    writeln!(out, "options=\" +version3\"")?;
    writeln!(out, "version=40")?;
    writeln!(out, "rulesetdir=\"{}\"", rules.ruleset)?;
    // No unit uses these two lists, but the server warns if they are missing.
    write_list("action", &["Found City"], out)?;
    write_list("action_decision", &["nothing"], out)?;
    let resources = rules.resources.iter().map(|resource| resource.name.as_str());
    write_list("extras", &[RIVER].into_iter().chain(resources).collect::<Vec<_>>(), out)?;
    writeln!(out, "terrident={{\"name\",\"identifier\"")?;
    for terrain in &rules.terrains {
        writeln!(out, "\"{}\",\"{}\"", terrain.name, terrain.code)?;
    }
    writeln!(out, "}}")
}

fn write_list(key: &str, names: &[&str], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{key}_size={}", names.len())?;
    writeln!(out, "{key}_vector=\"{}\"", names.join("\",\""))
}

fn write_settings(played: &Played<'_>, out: &mut dyn Write) -> io::Result<()> {
    let tiling = &played.board.tiling;
    let players = played.starts().len();
    let mut settings = vec![
        ("generator", "\"SCENARIO\"".to_owned()),
        ("xsize", tiling.columns.to_string()),
        ("ysize", tiling.rows.to_string()),
        // The ruleset's own default is hexes that wrap round. This is plain squares, with edges.
        ("topology", "\"\"".to_owned()),
        ("aifill", players.to_string()),
        ("maxplayers", players.to_string()),
    ];
    settings.extend((players > CORE_NATIONS).then(|| ("nationset", "\"all\"".to_owned())));
    writeln!(out, "\n[settings]")?;
    writeln!(out, "set={{\"name\",\"value\"")?;
    for (name, value) in &settings {
        writeln!(out, "\"{name}\",{value}")?;
    }
    writeln!(out, "}}")?;
    writeln!(out, "set_count={}", settings.len())
}

fn write_map(played: &Played<'_>, out: &mut dyn Write) -> io::Result<()> {
    let board = played.board;
    writeln!(out, "\n[map]")?;
    // The server then adds as many huts as its own setting asks for.
    writeln!(out, "have_huts=FALSE")?;
    for (row, codes) in played.rows(&|tile| board.terrain(tile).code.as_str()).iter().enumerate() {
        writeln!(out, "t{row:04}=\"{}\"", codes.concat())?;
    }

    let starts = played.starts();
    writeln!(out, "startpos_count={}", starts.len())?;
    writeln!(out, "startpos={{\"x\",\"y\",\"exclude\",\"nations\"")?;
    for (tile, _) in starts {
        let [column, row] = board.tiling.place(tile);
        writeln!(out, "{column},{row},FALSE,\"\"")?;
    }
    writeln!(out, "}}")?;

    // A tile has one bit for each extra, and each layer holds four of them as a hexadecimal digit.
    let extras =
        |tile: usize| u64::from(board[tile].has_river) | board[tile].resource.map_or(0, |kind| 2 << kind);
    for layer in 0..(1 + board.rules.resources.len()).div_ceil(4) {
        for (row, digits) in
            played.rows(&|tile| format!("{:x}", extras(tile) >> (4 * layer) & 15)).iter().enumerate()
        {
            writeln!(out, "e{layer:02}_{row:04}=\"{}\"", digits.concat())?;
        }
    }
    Ok(())
}
