//! A strategy game's board: a few thousand tiles, each with one terrain and at most one resource.
//!
//! [`Board::new`] makes the natural board from a world. Once the search has chosen its starts,
//! [`Board::with_starts`] builds their homes, and the roads between them. docs/boards.md explains both.

mod homes;
mod links;
mod model;
mod resources;
mod rival_sites;
mod rivers;
mod roads;
pub(crate) mod rules;
mod rules_file;
mod sampling;
mod settings;
mod terrains;
mod walks;

pub(crate) use links::Sides;
pub(crate) use model::Board;
pub(crate) use sampling::Landscape;
pub use settings::{BoardSettings, Game};
pub(crate) use walks::BoardTerritories;

use crate::grid::Tiling;
use rules::Rules;
use std::sync::Arc;

/// What a scenario asks to be done for its starts.
#[derive(Clone, Copy)]
pub(crate) struct Fairness {
    /// Every start gets the same tiles round it, and equally many resources.
    pub deals: bool,
    /// Land is raised so that all starts can reach each other.
    pub connects: bool,
}

impl Board {
    /// The board of a world, without starts. `key` decides everything that is left to chance.
    pub fn new(tiling: Tiling, rules: Arc<Rules>, landscape: &Landscape<'_>, key: u64) -> Self {
        let samples = landscape.sample(&tiling).into();
        let mut board = Self::flooded(tiling, rules, samples, key);
        terrains::choose_land(&mut board);
        terrains::choose_water(&mut board);
        rivers::lay(&mut board);
        resources::scatter(&mut board);
        board
    }

    /// This board, ready to be played from these tiles. `starts` lists each start followed by its twins.
    pub fn with_starts(&self, starts: &[usize], fairness: Fairness) -> Self {
        let mut board = self.clone();
        // A home may stand in a river's way, so the rivers are laid again, round the homes.
        rivers::remove(&mut board);
        homes::build(&mut board, starts, fairness.deals);
        if fairness.connects {
            roads::raise_causeways(&mut board, starts);
        }
        terrains::choose_water(&mut board);
        rivers::lay(&mut board);
        // In some games nobody can cross a river but at a ford.
        if fairness.connects {
            roads::raise_causeways(&mut board, starts);
        }
        roads::lay(&mut board, starts);
        resources::remove_misplaced(&mut board);
        rival_sites::spoil(&mut board, starts);
        resources::share_out(&mut board, starts, fairness.deals);
        board
    }
}
