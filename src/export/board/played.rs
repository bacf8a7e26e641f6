//! A board with its starts, as the writers get it.

use crate::{
    board::Board,
    seed::Seed,
    sites::{Report, Site},
};

/// A board that is ready to be played.
pub(super) struct Played<'a> {
    pub board: &'a Board,
    pub report: &'a Report,
    pub seed: &'a Seed,
}

impl Played<'_> {
    /// The report's sites, each with its tile.
    pub fn starts(&self) -> Vec<(usize, &Site)> {
        self.report
            .sites
            .iter()
            .filter_map(|site| Some((self.board.tiling.tile_of(site.cell())?, site)))
            .collect()
    }

    /// A value for each tile, row by row.
    pub fn rows<T>(&self, value: &dyn Fn(usize) -> T) -> Vec<Vec<T>> {
        let tiling = &self.board.tiling;
        let row = |row: usize| (row * tiling.columns..(row + 1) * tiling.columns).map(value).collect();
        (0..tiling.rows).map(row).collect()
    }

    /// A name for the map, without any sign that a game's file would take for more than text.
    pub fn title(&self) -> String {
        let seed = self.seed.to_string();
        let plain = seed.chars().map(|letter| if letter.is_alphanumeric() { letter } else { ' ' });
        format!("terraswarm {}", plain.take(24).collect::<String>().trim())
    }

    pub fn description(&self) -> String {
        let tiling = &self.board.tiling;
        format!(
            "A map of {} x {} tiles for {} players, made by terraswarm.",
            tiling.columns,
            tiling.rows,
            self.report.sites.len()
        )
    }
}
