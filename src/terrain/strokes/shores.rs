//! Moves a real heightmap's shores to suit its strokes. Cells that no stroke changed keep their type.

use crate::{
    grid::{Cell, Grid, Region, patches},
    terrain::SurfaceType,
};

/// The heights and surface types, once strokes have turned the heights `before` into `after`.
pub(crate) fn with_new_shores(
    before: &Grid<f32>,
    after: &Grid<f32>,
    old_types: &Grid<SurfaceType>,
    water_level: f32,
) -> (Grid<f32>, Grid<SurfaceType>) {
    let map = old_types.region();
    let mut surface_types = Grid::from_cells(map, |cell| match old_types[cell] {
        SurfaceType::Sea if after[cell] > before[cell] && after[cell] >= water_level => SurfaceType::Land,
        SurfaceType::Lake if after[cell] > before[cell] => SurfaceType::Land,
        kind => kind,
    });
    let mut heights = Grid::from_cells(map, |cell| match surface_types[cell] {
        SurfaceType::Lake | SurfaceType::Outside => before[cell],
        SurfaceType::Land | SurfaceType::Sea => after[cell],
    });
    let around = |cell: Cell| Region::around(cell, 1).overlap(&map).cells();
    let is_lowered = |cell: Cell| old_types[cell] == SurfaceType::Land && after[cell] < before[cell];

    // A lake spreads, level, over the shore that was dug away.
    let mut wet: Vec<Cell> = map.cells().filter(|&cell| surface_types[cell] == SurfaceType::Lake).collect();
    while let Some(cell) = wet.pop() {
        let level = heights[cell];
        for next in around(cell).filter(|&next| after[next] < level && level <= before[next]) {
            if surface_types[next] == SurfaceType::Land {
                surface_types.set(next, SurfaceType::Lake);
                heights.set(next, level);
                wet.push(next);
            }
        }
    }

    // On a map without a sea a new pit becomes a lake, since a sea would bring beaches to the whole map.
    let water =
        if old_types.values().contains(&SurfaceType::Sea) { SurfaceType::Sea } else { SurfaceType::Lake };
    for hollow in patches(map, |cell| is_lowered(cell) && heights[cell] < water_level) {
        // A polder is dry land below sea level. It floods only once it is open to the sea.
        let is_polder = hollow.cells().any(|cell| before[cell] < water_level);
        if !is_polder || hollow.cells().flat_map(around).any(|next| surface_types[next] == SurfaceType::Sea) {
            hollow.cells().for_each(|cell| surface_types.set(cell, water));
        }
    }
    (heights, surface_types)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A row of cells: their kinds as letters, and their heights in tenths. The water level is 3.
    fn painted(kinds: &str, before: &str, after: &str) -> [String; 2] {
        const KINDS: [(char, SurfaceType); 4] = [
            ('.', SurfaceType::Land),
            ('s', SurfaceType::Sea),
            ('l', SurfaceType::Lake),
            ('x', SurfaceType::Outside),
        ];
        let map = Region::new([0, 0], [kinds.len(), 1]);
        let heights =
            |digits: &str| Grid::new(map, digits.bytes().map(|digit| f32::from(digit - b'0')).collect());
        let kinds = kinds.chars().map(|letter| KINDS.iter().find(|kind| kind.0 == letter).unwrap().1);
        let (heights, surface_types) =
            with_new_shores(&heights(before), &heights(after), &Grid::new(map, kinds.collect()), 3.0);
        [
            surface_types.values().iter().map(|&kind| KINDS[kind as usize].0).collect(),
            heights.values().iter().map(f32::to_string).collect(),
        ]
    }

    #[test]
    fn shores_follow_the_strokes_and_polders_stay_dry_until_their_dyke_is_cut() {
        for (what, [kinds, before, after], expected) in [
            ("an island", ["ssss.", "11115", "12425"], ["ss.s.", "12425"]),
            ("a bay", ["s....", "14455", "12245"], ["sss..", "12245"]),
            ("a pit", ["s....", "15555", "15525"], ["s..s.", "15525"]),
            ("a pit without a sea", [".....", "55555", "55255"], ["..l..", "55255"]),
            ("a deeper polder", ["s....", "15222", "15112"], ["s....", "15112"]),
            ("a cut dyke", ["s....", "15222", "12112"], ["ssss.", "12112"]),
            ("an island in a lake", [".lll.", "86668", "86768"], [".l.l.", "86768"]),
            ("a wider lake", ["ll...", "66785", "65574"], ["lll..", "66674"]),
            ("no data", ["xx...", "55555", "91555"], ["xx...", "55555"]),
        ] {
            assert_eq!(painted(kinds, before, after), expected, "{what}");
        }
    }
}
