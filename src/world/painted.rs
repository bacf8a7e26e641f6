//! The stages that apply strokes. A world without strokes has none of them.

use super::stage::{Stages, stage};
use crate::{
    grid::{Grid, Region},
    resources::{self, Painted},
    scenario::Scenario,
    shared::Shared,
    terrain::{
        Surface,
        strokes::{Strokes, Tool, sculpt, with_new_shores},
        symmetric::level_lakes,
    },
};

use std::fmt::Debug;

/// The strokes of some tools that may touch a region, themselves or through their twins.
fn strokes_on(scenario: &Scenario, region: Region, is_wanted: fn(Tool) -> bool) -> Option<Strokes> {
    scenario.strokes.with_twins(&scenario.map.twins()).touching(region, is_wanted)
}

/// A painted layer in which rounding has left no difference between twins. This is a stage of its
/// own, so that a later stroke carries on from the same bits as if all were painted at once.
fn equalised<T: Copy + Default + Debug + Send + Sync + 'static>(
    stages: &Stages,
    name: &'static str,
    scenario: &Scenario,
    layer: Shared<Grid<T>>,
) -> Shared<Grid<T>> {
    let twins = scenario.map.twins();
    if !twins.are_equal() {
        return layer;
    }
    stage!(stages, name, |layer, twins| {
        let mut layer = Grid::clone(layer);
        twins.equalise(&mut layer);
        layer
    })
}

/// The surface after the strokes that change heights.
pub(super) fn sculpted(stages: &Stages, scenario: &Scenario, surface: Surface) -> Surface {
    let before = &surface.height;
    let Some(strokes) = strokes_on(scenario, before.region(), Tool::changes_heights) else {
        return surface;
    };
    let after = stages.paint(
        "sculpted heights",
        (before.clone(), scenario.map.region()),
        strokes,
        |(before, _)| Grid::clone(before),
        |heights, strokes, (_, map)| sculpt(heights, strokes, *map),
    );
    let after = equalised(stages, "symmetric sculpted heights", scenario, after);
    let Some(types) = &surface.types else { return surface.with_height(after) };
    let twins = scenario.map.twins();
    let water_level = scenario.terrain.water_level as f32;
    let surface = stage!(stages, "sculpted shores", |before, after, types, water_level, twins| {
        let (mut heights, mut types) = with_new_shores(before, after, types, *water_level);
        twins.equalise(&mut heights);
        twins.equalise(&mut types);
        if twins.is_symmetric() {
            level_lakes(&mut heights, &types);
        }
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
    let strokes = strokes_on(scenario, region, Tool::changes_resources)?;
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
    let strokes = strokes_on(scenario, map, |tool| tool == Tool::KeepOut)?;
    let marks = stages.paint(
        "keep-outs",
        map,
        strokes,
        |map| Grid::blank(*map),
        |marks, strokes, _| strokes.mark(marks),
    );
    Some(equalised(stages, "symmetric keep-outs", scenario, marks))
}
