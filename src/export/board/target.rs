//! What each format needs of a board, and the board that it makes for a scenario without one.

use crate::{
    board::{BoardSettings, Game, rules::Rules},
    error::{Error, Result, bad_input},
    grid::{BoardShape, Tiling},
    scenario::Scenario,
    sites::Report,
    terrain::Biome,
    world::World,
};
use std::collections::HashSet;

/// Freeciv refuses a map with a shorter side, in tiles.
const FREECIV_LEAST_SIDE: usize = 16;
/// A default board grows until each start has this many tiles of land.
const LEAST_LAND_A_START: f64 = 130.0;
/// It grows no further than this, which is well within what a board can have.
const MOST_DEFAULT_TILES: f64 = 40_000.0;

/// The game that a board is written for.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::export) enum Target {
    AnyGame,
    Freeciv,
    Wesnoth,
}

impl Target {
    /// The format's name, which is also the `game` in rules that suit it.
    fn name(self) -> &'static str {
        match self {
            Self::AnyGame => "board",
            Self::Freeciv => "freeciv",
            Self::Wesnoth => "wesnoth",
        }
    }

    /// The board of a scenario that has none. Rules or a game that the scenario names are kept.
    fn default_board(self, scenario: &Scenario) -> BoardSettings {
        let has_squares =
            scenario.board.game != Game::Wesnoth && BoardShape::Square.can_have(scenario.map.symmetry);
        let (shape, columns) = match self {
            Self::Freeciv => (BoardShape::Square, 48),
            Self::Wesnoth => (BoardShape::Hex, 32),
            Self::AnyGame => (if has_squares { BoardShape::Square } else { BoardShape::Hex }, 48),
        };
        let is_chosen = scenario.board.columns != BoardSettings::default().columns;
        BoardSettings {
            shape,
            columns: if is_chosen { scenario.board.columns } else { columns },
            ..scenario.board.clone()
        }
    }

    /// Refuses a scenario whose board this game could not load. It needs no world.
    pub fn check(self, scenario: &Scenario) -> Result<()> {
        let default = self.default_board(scenario);
        let board = if scenario.has_board() { &scenario.board } else { &default };
        let check = || {
            if self != Self::AnyGame && board.shape != default.shape {
                return Err(bad_input!(
                    "it needs board.shape = \"{}\", not \"{}\"",
                    default.shape,
                    board.shape
                ));
            }
            board.shape.check_symmetry(scenario.map.symmetry)?;
            self.check_rules(&Rules::of(board)?)
        };
        check().map_err(|error| self.within(error))
    }

    fn check_rules(self, rules: &Rules) -> Result<()> {
        if self == Self::AnyGame {
            return Ok(());
        }
        if rules.game != self.name() {
            return Err(bad_input!(
                "the board has the rules of {}: set board.game = \"{}\", or that game in the file of board.rules",
                rules.game,
                self.name()
            ));
        }
        // Quotes, commas and the like would break the game's file, which is plain text.
        let is_plain =
            |text: &str| text.chars().all(|sign| (' '..='~').contains(&sign) && !"\",{}".contains(sign));
        let is_code = |code: &str| {
            is_plain(code) && if self == Self::Freeciv { code.len() == 1 } else { !code.is_empty() }
        };
        if let Some(terrain) =
            rules.terrains.iter().find(|terrain| !is_code(&terrain.code) || !is_plain(&terrain.name))
        {
            return Err(bad_input!(
                "the terrain {:?} with the code {:?} is not one that the game could read",
                terrain.name,
                terrain.code
            ));
        }
        let mut codes = HashSet::new();
        let repeated = rules.terrains.iter().find(|terrain| !codes.insert(&terrain.code));
        if let Some(terrain) = repeated.filter(|_| self == Self::Freeciv) {
            return Err(bad_input!("two terrains have the code {:?}", terrain.code));
        }
        for resource in &rules.resources {
            let has_codes = resource
                .on
                .iter()
                .all(|terrain| resource.codes.get(&terrain.name).is_some_and(|code| is_code(code)));
            if !is_plain(&resource.name) || self == Self::Wesnoth && !has_codes {
                return Err(bad_input!(
                    "the resource {:?} needs a plain name, and for Wesnoth a code for each of its terrains",
                    resource.name
                ));
            }
        }
        if self == Self::Freeciv && (rules.ruleset.is_empty() || !is_plain(&rules.ruleset)) {
            return Err(bad_input!("the rules must name a ruleset, such as \"civ2civ3\""));
        }
        Ok(())
    }

    /// The world and report to write: those given if they have a board, or else ones with the game's default board.
    pub fn searched_board(
        self,
        world: &World,
        report: &Report,
        warnings: &mut Vec<String>,
    ) -> Result<(World, Report)> {
        let (world, report) = if world.board.is_some() {
            (world.clone(), report.clone())
        } else {
            self.search_default_board(world, warnings).map_err(|error| self.within(error))?
        };
        let sides = world.board.iter().flat_map(|board| [board.tiling.columns, board.tiling.rows]);
        let shortest = sides.min().unwrap_or(0);
        if self == Self::Freeciv && shortest < FREECIV_LEAST_SIDE {
            return Err(self.within(bad_input!(
                "the game needs {FREECIV_LEAST_SIDE} tiles each way, and the board's shorter side has {shortest}: raise board.columns, or the size of the map"
            )));
        }
        if report.sites.is_empty() {
            let reason = report.shortfall.unwrap_or_else(|| "the board has no start".to_owned());
            return Err(self.within(Error::Failed(reason)));
        }
        if self != Self::AnyGame && world.scenario().sites.count == 1 {
            warnings.push(format!("the {} map has only one start; sites.count gives it more", self.name()));
        }
        Ok((world, report))
    }

    fn search_default_board(self, world: &World, warnings: &mut Vec<String>) -> Result<(World, Report)> {
        let mut scenario = world.scenario().clone();
        scenario.board = self.default_board(&scenario);
        if world.scenario().board.columns == BoardSettings::default().columns {
            scenario.board.columns = self.columns_for(world, &scenario.board);
        }
        // The board's own search levels the starts, whichever search the world's sites came from.
        scenario.balance.method = Default::default();
        let with_board = world.regenerate(&scenario)?;
        let report = with_board.search()?;
        match report.shortfall.clone() {
            Some(shortfall) if report.sites.len() < scenario.sites.count as usize => {
                return Err(Error::Failed(shortfall));
            }
            shortfall => warnings
                .extend(shortfall.map(|text| format!("on the board of the format {}, {text}", self.name()))),
        }
        Ok((with_board.with_result(&report), report))
    }

    /// The default number of columns, or more if the starts or the game need them, or fewer if the map is small.
    fn columns_for(self, world: &World, board: &BoardSettings) -> u32 {
        let map = world.region();
        let land =
            world.layers.terrain.biome.rows(map).flatten().filter(|&&biome| biome != Biome::Water).count();
        let land_share = land as f64 / map.count() as f64;
        let wanted_land = LEAST_LAND_A_START * f64::from(world.scenario().sites.count);
        let tiling = |columns: u32| Tiling::new(board.shape, columns as usize, world.twins().clone()).ok();
        let mut possible = (4..=250)
            .filter_map(tiling)
            .filter(|tiling| tiling.tiles().len() as f64 <= MOST_DEFAULT_TILES)
            .peekable();
        while let Some(tiling) = possible.next() {
            let is_ample = tiling.columns >= board.columns as usize
                && tiling.rows >= FREECIV_LEAST_SIDE
                && tiling.tiles().len() as f64 * land_share >= wanted_land;
            if is_ample || possible.peek().is_none() {
                return tiling.columns as u32;
            }
        }
        board.columns
    }

    fn within(self, error: Error) -> Error {
        error.within(format_args!("the format {}", self.name()))
    }
}
