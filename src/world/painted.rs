//! The stages that apply strokes. A world without strokes has none of them.

use super::stage::{Stages, stage};
use crate::{
    grid::{Grid, Region},
    resources::{self, Painted},
    scenario::Scenario,
    shared::Shared,
    terrain::{
        Surface,
        strokes::{Tool, sculpt, with_new_shores},
    },
};

/// The surface after the strokes that change heights.
pub(super) fn sculpted(stages: &Stages, scenario: &Scenario, surface: Surface) -> Surface {
    let before = &surface.height;
    let Some(strokes) = scenario.strokes.touching(before.region(), Tool::changes_heights) else {
        return surface;
    };
    let after = stages.paint(
        "sculpted heights",
        (before.clone(), scenario.map.region()),
        strokes,
        |(before, _)| Grid::clone(before),
        |heights, strokes, (_, map)| sculpt(heights, strokes, *map),
    );
    let Some(types) = &surface.types else { return surface.with_height(after) };
    let water_level = scenario.terrain.water_level as f32;
    let surface = stage!(stages, "sculpted shores", |before, after, types, water_level| {
        let (heights, types) = with_new_shores(before, after, types, *water_level);
        Surface::new(heights.into(), Some(types.into()))
    });
    Surface::clone(&surface)
}

/// What the strokes add to the resources of `region`, and what they erase.
pub(super) fn deposits(
    stages: &Stages,
    scenario: &Scenario,
    region: Region,
) -> Option<Shared<Grid<Painted>>> {
    let strokes = scenario.strokes.touching(region, Tool::changes_resources)?;
    Some(stages.paint(
        "deposits",
        (region, scenario.seed.clone(), scenario.resources.names()),
        strokes,
        |(region, ..)| Grid::blank(*region),
        |painted, strokes, (_, seed, kinds)| resources::paint(painted, strokes, seed, kinds),
    ))
}

/// For each cell of the map, whether a stroke forbids a site there.
pub(super) fn keep_outs(stages: &Stages, scenario: &Scenario) -> Option<Shared<Grid<bool>>> {
    let map = scenario.map.region();
    let strokes = scenario.strokes.touching(map, |tool| tool == Tool::KeepOut)?;
    Some(stages.paint(
        "keep-outs",
        map,
        strokes,
        |map| Grid::blank(*map),
        |marks, strokes, _| strokes.mark(marks),
    ))
}
