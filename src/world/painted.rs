//! The stages that apply strokes. A world without strokes has none of them.

use super::stage::Stages;
use crate::{
    grid::{Grid, Region},
    resources::{self, Painted},
    scenario::Scenario,
    shared::Shared,
    terrain::{
        SurfaceType,
        strokes::{Tool, sculpt, with_new_shores},
    },
};

/// The heights and their survey after the strokes.
pub(super) fn sculpted(
    stages: &Stages,
    scenario: &Scenario,
    heights: Shared<Grid<f32>>,
    surface_types: Option<Shared<Grid<SurfaceType>>>,
) -> (Shared<Grid<f32>>, Option<Shared<Grid<SurfaceType>>>) {
    let Some(strokes) = scenario.strokes.touching(heights.region(), Tool::changes_heights) else {
        return (heights, surface_types);
    };
    let sculpted = stages.paint(
        "sculpted heights",
        (heights.clone(), scenario.map.region()),
        strokes,
        |(heights, _)| (**heights).clone(),
        |heights, strokes, (_, map)| sculpt(heights, strokes, *map),
    );
    let Some(surface_types) = surface_types else { return (sculpted, None) };
    let land = stages.run(
        "sculpted shores",
        (heights, sculpted, surface_types, scenario.terrain.water_level as f32),
        |(before, after, surface_types, water_level)| {
            let (heights, surface_types) = with_new_shores(before, after, surface_types, *water_level);
            (Shared::from(heights), Some(Shared::from(surface_types)))
        },
    );
    (*land).clone()
}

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
