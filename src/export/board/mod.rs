//! The formats that write a board: `board`, `freeciv` and `wesnoth`.

mod freeciv;
mod json;
mod played;
mod target;
mod tiled;
mod wesnoth;

pub(super) use target::Target;

use super::output_file::OutputFile;
use crate::{sites::Report, world::World};
use played::Played;
use std::io::{self, Write};

pub(super) fn files(target: Target) -> Vec<OutputFile> {
    match target {
        Target::AnyGame => vec![
            file("board/board.json", json::write),
            file("board/map.tmj", tiled::write_map),
            file("board/tileset.png", tiled::write_tileset),
        ],
        Target::Freeciv => vec![file("freeciv/map.sav", freeciv::write)],
        Target::Wesnoth => vec![
            file("wesnoth/terraswarm/_main.cfg", wesnoth::write_main),
            file("wesnoth/terraswarm/_info.cfg", wesnoth::write_info),
            file("wesnoth/terraswarm/scenarios/terraswarm.cfg", wesnoth::write_scenario),
            file("wesnoth/terraswarm/maps/terraswarm.map", wesnoth::write_map),
        ],
    }
}

fn file(name: &str, write: fn(&Played<'_>, &mut dyn Write) -> io::Result<()>) -> OutputFile {
    OutputFile::new(name, move |world: &World, report: &Report, out| {
        let board = world.board.as_deref().ok_or_else(|| io::Error::other("the world has no board"))?;
        write(&Played { board, report, seed: &world.scenario().seed }, out)
    })
}
