//! The keys that are chosen for real ground.

use super::{File, Opened, files::asc, open, scenario_for, try_open, with_paths};
use crate::{Biome, Cell, Scenario, World};

fn ground(metres: impl Fn(i64, i64) -> i64) -> [File; 1] {
    [asc([32, 32], metres)]
}

fn ramp(x: i64, _: i64) -> i64 {
    1000 + 10 * x
}

fn lowland(x: i64, _: i64) -> i64 {
    if x < 28 { (x - 3).max(0) } else { 200 * (x - 27) }
}

/// The sea, a dyke, and low land in these rows up to this column.
fn polder(rows: std::ops::Range<i64>, end: i64) -> impl Fn(i64, i64) -> i64 {
    move |x, y| match x {
        ..4 => 0,
        _ if (6..end).contains(&x) && rows.contains(&y) => -1 - (x + 2 * y) % 5,
        _ => x,
    }
}

fn distance(x: i64, y: i64, centre: f64) -> f64 {
    (x as f64 - centre).hypot(y as f64 - centre)
}

fn cells_where(world: &World, is_wanted: impl Fn(Cell) -> bool) -> Vec<Cell> {
    world.region().cells().filter(|&cell| is_wanted(cell)).collect()
}

fn water(world: &World) -> Vec<Cell> {
    cells_where(world, |cell| world.layers.terrain.biome[cell] == Biome::Water && !world.is_outside(cell))
}

#[track_caller]
fn assert_suits_the_relief(Opened { world, said }: &Opened) {
    let places: Vec<_> = world.region().cells().map(|cell| world.place(cell).unwrap()).collect();
    let land: Vec<_> = places.iter().filter(|place| place.biome != Biome::Water).collect();
    let share = |count: usize| count as f64 / land.len() as f64;
    for &biome in Biome::ALL {
        assert!(share(land.iter().filter(|place| place.biome == biome).count()) <= 0.7, "{biome}: {said}");
    }
    assert!(share(land.iter().filter(|place| place.flatness == 0.0).count()) <= 0.25, "{said}");
    assert_eq!(world.layers.terrain.height.range(world.region()), [0.0, 1.0]);
}

#[test]
fn the_sea_is_where_the_file_has_sea() {
    // Each file, and how many of its western columns are sea.
    let files = [
        (ground(ramp), 0),
        (ground(|x, _| 1000 + x / 4), 0),
        (ground(lowland), 4),
        (ground(polder(2..30, 20)), 4),
        (ground(polder(0..32, 20)), 4),
        (ground(polder(0..32, 22)), 4),
        (ground(polder(0..32, 30)), 4),
        (ground(|x, y| 30 * (x - 10) - y % 2), 11),
        (ground(|x, y| if x < 6 { 40 * (x - 6) - y } else { (x - 13).max(0) * 9 }), 14),
        (ground(|x, y| (distance(x, y, 15.5) * 20.0) as i64 - 150), 0),
        (ground(|x, y| -4000 + 10 * x + y), 0),
        (ground(|x, y| if x < 8 { -415 } else { -600 + 30 * x + y }), 8),
    ];
    for (file, columns) in files {
        let opened = open(&file);
        assert_eq!(water(&opened.world), cells_where(&opened.world, |[x, _]| x < columns), "{}", opened.said);
        assert_suits_the_relief(&opened);
    }
}

#[test]
fn low_land_is_dry_beside_a_level_sea_even_if_the_dyke_is_too_thin_to_show() {
    let world = open(&ground(|x, y| match x {
        ..8 => 0,
        8..20 => -1 - (x + 2 * y) % 5,
        _ => x - 19,
    }))
    .world;
    assert_eq!(water(&world), cells_where(&world, |[x, _]| x < 8));
    let shallows = open(&ground(|x, _| (x - 12).div_euclid(4))).world;
    assert_eq!(water(&shallows), cells_where(&shallows, |[x, _]| x < 16));
}

#[test]
fn a_rising_sea_stops_at_the_dyke_and_then_floods_what_is_behind_it() {
    with_paths(&ground(polder(2..30, 20)), |paths| {
        let (mut scenario, _) = scenario_for(paths, "heightmap.sea=connected heightmap.sea_surface=0");
        for (metres, is_flooded) in [(4.5, false), (5.5, true)] {
            scenario.terrain.water_level = (metres + 5.0) / 36.0;
            let water = water(&World::generate(&scenario).unwrap());
            assert_eq!((water.contains(&[4, 9]), water.contains(&[12, 9])), (true, is_flooded));
        }
    });
}

#[test]
fn a_level_surface_in_a_hollow_is_a_lake_with_one_river_leaving_it() {
    let basin = |x, y| match distance(x, y, 48.0) {
        _ if x == 48 && y <= 24 => 275 + y,
        ..24.0 => 300,
        shore => 301 + (2.0 * (shore - 24.0)) as i64,
    };
    let opened = open(&[asc([96, 96], basin)]);
    let world = &opened.world;
    assert_eq!(
        cells_where(world, |cell| world.is_lake(cell)),
        cells_where(world, |[x, y]| basin(x, y) == 300)
    );
    assert!(water(world).len() == 1789 && (0..=24).all(|y| world.is_river([48, y])));
    assert_suits_the_relief(&opened);
    let plateau = open(&[asc([96, 96], |x, y| 1000 - basin(x, y))]);
    assert_eq!(water(&plateau.world), [[0; 2]; 0]);
}

#[test]
fn large_voids_are_outside_the_map_and_small_ones_are_filled() {
    let hole = |x, y| if x < 16 && y < 16 || (20..23).contains(&x) && y == 25 { -9999 } else { ramp(x, y) };
    let isle = |x, y| {
        Some(distance(x, y, 15.5))
            .filter(|&reach| reach < 8.0)
            .map_or(-9999, |reach| (400.0 - 48.0 * reach) as i64)
    };
    for (file, outside) in [(ground(hole), 256), (ground(isle), 816)] {
        let opened = try_open(&file, "sites.count=3 sites.spacing=4 swarm.evaluations=2000").unwrap();
        let world = &opened.world;
        let report = world.search().unwrap();
        let voids = cells_where(world, |cell| world.is_outside(cell));
        assert_eq!((voids.len(), water(world).len(), report.sites.len()), (outside, 0, 3));
        assert!(
            voids
                .iter()
                .all(|&cell| world.place(cell).unwrap().resources == 0 && world.elevation(cell).is_none())
        );
        let walked = report.routes.iter().flat_map(|route| route.cells.clone());
        assert!(walked.chain(report.sites.iter().map(|site| site.cell())).all(|cell| !voids.contains(&cell)));
        assert_suits_the_relief(&opened);
    }
    assert!(open(&ground(hole)).said.contains("3 void cells were filled"));
}

#[test]
fn wild_values_get_a_warning_and_do_not_set_the_range() {
    for wild in [30_000, 2500, -700, -32_767, -99_999, 65_535] {
        let opened = open(&ground(|x, y| if (x, y) == (20, 5) { wild } else { ramp(x, y) }));
        assert_eq!(opened.heights(), open(&ground(ramp)).heights());
        assert!(opened.said.contains(&format!("wild value {wild}")), "{}", opened.said);
    }
    let undeclared = open(&ground(|x, y| if y < 20 { -32_767 } else { ramp(x, y) }));
    assert!(undeclared.world.is_outside([3, 3]) && undeclared.said.contains("640 wild values"));
    let summit = open(&ground(|x, y| if (x, y) == (20, 5) { 1500 } else { ramp(x, y) }));
    let trench = open(
        &ground(|x, y| -10_009 + 10 * x + y % 2)
            .map(|(name, text)| (name, [&b"nodata 1\n"[..], &text].concat())),
    );
    assert!(!summit.said.contains("wild") && !trench.said.contains("wild"));
}

#[test]
fn the_users_own_keys_win() {
    let file = ground(lowland);
    let opened = try_open(&file, "terrain.water_level=0.6 terrain.max_slope=0.03").unwrap();
    let terrain = &opened.world.scenario().terrain;
    assert_eq!((terrain.water_level, terrain.max_slope, water(&opened.world).len()), (0.6, 0.03, 30 * 32));
    let low_peaks = try_open(&file, "terrain.mountain_level=0.005").unwrap();
    assert!(low_peaks.world.scenario().terrain.hill_level < 0.005);
    for mapping in ["heightmap.min=-5", "heightmap.max=900", "heightmap.sea_level=7"] {
        let opened = try_open(&file, mapping).unwrap();
        let terrain =
            crate::settings::TerrainSettings { heightmap: None, ..opened.world.scenario().terrain.clone() };
        assert!(
            terrain == Scenario::default().terrain && opened.world.layers.terrain.surface_types.is_none()
        );
    }
}

#[test]
fn the_smallest_and_plainest_files_fit() {
    for size in [[2, 1], [1, 2], [2, 2], [3, 40]] {
        for lowest in [-3, -1, 0, 7] {
            let opened = open(&[asc(size, |x, y| lowest + (x + y).min(1))]);
            assert_eq!(opened.heights()[..2], [0.0, 1.0]);
        }
    }
}

#[test]
fn the_next_file_keeps_keys_set_by_hand_and_none_that_were_for_the_last_file() {
    let files = [asc([32, 32], lowland), ("grey.r16", (0..900u16).flat_map(u16::to_le_bytes).collect())];
    with_paths(&files, |paths| {
        let mut scenario = Scenario::default();
        scenario.terrain.max_slope = 0.77;
        scenario.fitted_to_files(&paths[..1]).unwrap().apply_to(&mut scenario).unwrap();
        assert!(scenario.terrain.max_slope == 0.77 && scenario.heightmap.lake_area > 0);

        scenario.heightmap.crop_size = [8, 8];
        scenario.fitted_to_files(&paths[1..]).unwrap().apply_to(&mut scenario).unwrap();
        assert!(scenario.terrain.heightmap.take().unwrap().ends_with("grey.r16"));
        assert_eq!(scenario, Scenario::default());
    });
}
