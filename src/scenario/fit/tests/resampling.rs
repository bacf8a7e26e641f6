//! A part of a heightmap, at another size.

use super::{
    File, MapSize, Opened,
    files::{asc, asc_at, bytes, holed, slope},
    open,
    tiff_files::{Field, Image, tiff},
    try_open, try_open_tiles,
};
use crate::Biome;

fn resized(file: File, size: MapSize) -> Opened {
    try_open_tiles(&[file], "", Some(size)).unwrap()
}

fn geotiff() -> File {
    tiff(&[Image { compression: 8, ..Image::of(slope) }], false)
}

/// Checks that each cell's elevation is that of the slope at the cell's coordinates.
#[track_caller]
fn assert_lies_on_the_slope(Opened { world, .. }: &Opened, margin: usize, tolerance: f64) {
    for cell in world.region().shrunk(margin).cells() {
        let [east, north] = world.geo(cell).unwrap();
        let expected = 1000.0 + (east - 500_015.0) / 3.0 + (5_000_705.0 - north) / 10.0;
        assert!((f64::from(world.elevation(cell).unwrap()) - expected).abs() <= tolerance, "{cell:?}");
    }
}

#[test]
fn a_part_in_cells_or_in_coordinates_keeps_its_samples_and_its_place() {
    let matrix =
        [30.0, 0.0, 0.0, 500_000.0, 0.0, 30.0, 0.0, 5_000_000.0].into_iter().chain([0.0; 8]).collect();
    let south_first = Image {
        tags: vec![(34_264, Field::Doubles(matrix))],
        ..Image::of(|x, y| slope(x, 23usize.saturating_sub(y)))
    };
    let bil = [
        ("land.bil", bytes(|value| (value as i16).to_be_bytes())),
        ("land.hdr", super::readers::ESRI.into()),
    ];
    for files in [&[geotiff()][..], &[tiff(&[south_first], false)], &bil] {
        for part in [
            "heightmap.crop_origin=[18,3] heightmap.crop_size=[17,15]",
            "heightmap.west=500540 heightmap.east=501050 heightmap.south=5000180 heightmap.north=5000630",
        ] {
            let opened = try_open(files, part).unwrap();
            assert_eq!(opened.world.region().size, [17, 15]);
            assert_eq!(opened.world.elevation([0, 0]), Some(slope(18, 3) as f32));
            assert_lies_on_the_slope(&opened, 0, 0.0);
        }
    }
}

#[test]
fn a_part_that_holds_no_cell_is_refused_with_the_files_extent() {
    for (part, words) in [
        ("heightmap.crop_origin=[40,0]", "outside its 40 × 24 cells"),
        ("heightmap.west=7 heightmap.east=8", "500000,5000000,501200,5000720"),
        ("heightmap.west=600000", "500000,5000000,501200,5000720"),
        ("heightmap.south=5000500 heightmap.north=5000100", "south below north"),
    ] {
        let message = try_open(&[geotiff()], part).err().expect(part).to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn any_size_keeps_the_ground_at_its_coordinates() {
    let halved = resized(geotiff(), MapSize::LongerSide(20));
    assert_eq!(halved.world.region().size, [20, 12]);
    assert_eq!(halved.world.cell_size(), Some(60.0));
    assert_eq!(halved.world.elevation_range(), Some([1006.5, 1452.5]));
    assert_lies_on_the_slope(&halved, 0, 0.0);
    // A cell that is shared between two is taken to be level, which costs a fraction of its rise of 10 m.
    assert_lies_on_the_slope(&resized(geotiff(), MapSize::LongerSide(15)), 0, 0.7);
    // The outermost cells lie beyond the centres of the file's own.
    assert_lies_on_the_slope(&resized(geotiff(), MapSize::LongerSide(100)), 1, 0.01);
    let stretched = resized(geotiff(), MapSize::Exact([20, 48]));
    assert_lies_on_the_slope(&stretched, 1, 0.01);
    assert!(stretched.said.contains("not square on the ground"));
}

#[test]
fn reducing_averages_and_leaves_out_voids_and_wild_values() {
    let checkered = |x, y| if [x, y] == [8, 8] { 30_000 } else { 1000 + 10 * (x / 2) + 6 * ((x + y) % 2) };
    let opened = resized(asc([32, 32], checkered), MapSize::LongerSide(16));
    assert_eq!([[0, 0], [4, 4]].map(|cell| opened.world.elevation(cell)), [Some(1003.0), Some(1044.0)]);
    let opened = resized(asc([40, 24], |x, y| holed(x as usize, y as usize) as i64), MapSize::LongerSide(30));
    assert!(
        opened.world.region().cells().all(|[x, y]| opened.world.is_outside([x, y]) == (x < 12 && y < 12))
    );
}

#[test]
fn seas_and_lakes_stay_level_at_any_size() {
    let ground = |x: i64, y: i64| match [x, y] {
        [..20, _] => 0,
        [40..70, 30..60] => 333,
        _ => 340 + x + y,
    };
    for side in [37, 64, 150] {
        let world = resized(asc([90, 90], ground), MapSize::LongerSide(side)).world;
        let area = |is_counted: &dyn Fn([i64; 2]) -> bool| {
            world.region().cells().filter(|&cell| is_counted(cell)).count() as f64
                * (90.0 / side as f64).powi(2)
        };
        let is_sea = |cell| world.layers.terrain.biome[cell] == Biome::Water && !world.is_lake(cell);
        assert!(
            (1550.0..=1800.0).contains(&area(&|cell| is_sea(cell) && world.elevation(cell) == Some(0.0))),
            "{side}"
        );
        assert!(
            (680.0..=900.0)
                .contains(&area(&|cell| world.is_lake(cell) && world.elevation(cell) == Some(333.0))),
            "{side}"
        );
        assert_eq!(world.elevation_range().unwrap()[0], 0.0);
    }
}

#[test]
fn a_grid_in_degrees_gets_square_cells() {
    let place = "xllcorner 10\nyllcorner 44.9\ncellsize 0.002";
    let opened = open(&[asc_at("land.asc", [100, 100], place, |x, _| 1000 + 10 * x)]);
    let world = &opened.world;
    assert!(world.region().size == [71, 100] && !opened.said.contains("not square"));
    assert!((world.cell_size().unwrap() - 222.0).abs() < 1.0);
    for cell in world.region().cells() {
        let [longitude, latitude] = world.geo(cell).unwrap();
        assert!(
            (f64::from(world.elevation(cell).unwrap()) - (995.0 + 5000.0 * (longitude - 10.0))).abs() < 1.0
        );
        assert!((latitude - (45.099 - 0.002 * cell[1] as f64)).abs() < 1e-9);
    }
}

#[test]
fn a_file_past_the_limit_opens_reduced_and_says_how_to_choose() {
    let file = [asc([16_386, 4], |x, y| 1000 + x / 2 + y / 2)];
    let opened = open(&file);
    assert_eq!(opened.world.region().size, [8193, 2]);
    assert_eq!(opened.world.elevation([7, 1]), Some(1008.0));
    assert!(["reduced to 8193 × 2", "--crop", "--size"].iter().all(|words| opened.said.contains(words)));
    assert_eq!(try_open(&file, "heightmap.crop_size=[100,0]").unwrap().world.region().size, [100, 4]);
}
