//! The board's settings.

use crate::{
    grid::BoardShape,
    schema::{choice, settings},
};
use std::path::PathBuf;

choice! {
    /// A game whose rules are built in.
    pub Game {
        /// Freeciv on squares, and Wesnoth on hexes.
        Auto = "auto",
        /// Freeciv, with its civ2civ3 ruleset.
        Freeciv = "freeciv",
        /// Battle for Wesnoth.
        Wesnoth = "wesnoth",
    }
}

settings! {
    /// A strategy game's board of tiles, made from the world.
    BoardSettings {
        /// The shape of the tiles. With a board, the sites are always balanced starts, found and measured on its tiles.
        shape: BoardShape = BoardShape::None;
        /// The board's width in tiles. Its rows follow from the shape of the map.
        columns: u32 = 48, 4..=250;
        /// Whose terrains, resources and move costs the board has. Auto is Freeciv on squares and Wesnoth on hexes.
        game: Game = Game::Auto;
        /// A file with the rules of a game of your own, in place of `game`.
        rules: Option<PathBuf> = None;
    }
}
