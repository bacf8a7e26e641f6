//! The stage that makes a strategy game's board from the land.

use super::{
    climate::climate,
    stage::{Stages, stage},
};
use crate::{
    board::{Board, Landscape, rules::Rules},
    climate::Vegetation,
    error::Result,
    grid::{Grid, Tiling},
    scenario::Scenario,
    shared::Shared,
    terrain::Terrain,
    water::Rivers,
};
use std::sync::Arc;

/// `vegetation` is that of the world's climate, if it has one.
pub(super) fn board(
    stages: &Stages,
    scenario: &Scenario,
    terrain: &Shared<Terrain>,
    vegetation: Option<&Shared<Grid<Vegetation>>>,
    rivers: &Option<Shared<Rivers>>,
    warnings: &mut Vec<String>,
) -> Result<Shared<Board>> {
    let settings = &scenario.board;
    let rules = Arc::new(Rules::of(settings)?);
    let tiling = Tiling::new(settings.shape, settings.columns as usize, scenario.map.twins())?;
    if tiling.columns != settings.columns as usize {
        warnings.push(format!(
            "the board has {} columns, since {} columns of hexes cannot have map.symmetry = \"{}\"",
            tiling.columns, settings.columns, scenario.map.symmetry
        ));
    }
    // A game needs its forests and deserts, so a world without a climate gets one for its board alone.
    let own_climate = || climate(stages, scenario, terrain, &|_| rivers.clone()).0;
    let vegetation = vegetation.cloned().unwrap_or_else(|| own_climate().vegetation);
    let key = scenario.seed.key("board");
    Ok(stage!(stages, "board", |tiling, rules, terrain, vegetation, rivers, key| {
        let landscape = Landscape { terrain, vegetation, rivers: rivers.as_deref() };
        Board::new(tiling.clone(), rules.clone(), &landscape, *key)
    }))
}
