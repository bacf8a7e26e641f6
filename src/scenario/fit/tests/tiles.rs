//! Several files as one map.

use super::{
    File, MapSize,
    files::{VOID, asc_at, elevations, gzip, picture, slope, tar, zip},
    open, try_open_tiles,
};

/// The cells of the slope from `left`, `top`, placed where they belong.
fn part(name: &'static str, [left, top]: [i64; 2], size: [usize; 2]) -> File {
    let west = 500_000 + 30 * left;
    let south = 5_000_720 - 30 * (top + size[1] as i64);
    let place = format!("xllcorner {west}\nyllcorner {south}\ncellsize 30");
    asc_at(name, size, &place, |x, y| slope((left + x) as usize, (top + y) as usize) as i64)
}

/// Three tiles that cover the slope. Two of them overlap.
fn tiles() -> [File; 3] {
    [part("a.asc", [20, 10], [20, 14]), part("b.asc", [0, 0], [23, 24]), part("c.asc", [23, 0], [17, 10])]
}

#[test]
fn adjacent_tiles_make_one_map_in_any_order_and_in_any_packing() {
    let [a, b, c] = tiles();
    let sets = [
        tiles().to_vec(),
        vec![c.clone(), ("c.prj", Vec::new()), b.clone(), a.clone()],
        vec![zip(&tiles())],
        vec![gzip("tiles.tar.gz", &tar(&tiles()).1)],
        vec![zip(&[a]), gzip("b.asc.gz", &b.1), c],
    ];
    for files in sets {
        let opened = try_open_tiles(&files, "", None).unwrap();
        assert_eq!(opened.elevations(), elevations(slope));
        assert_eq!(opened.world.geo([2, 1]), Some([500_075.0, 5_000_675.0]));
    }
}

#[test]
fn a_gap_between_tiles_is_outside_the_map() {
    let opened = try_open_tiles(&tiles()[..2], "", None).unwrap();
    assert_eq!(opened.elevations(), elevations(|x, y| if x >= 23 && y < 10 { VOID } else { slope(x, y) }));
}

#[test]
fn cells_that_two_tiles_share_count_once_in_an_average() {
    let size = Some(MapSize::Exact([7, 5]));
    let whole = try_open_tiles(&[part("whole.asc", [0, 0], [40, 24])], "", size).unwrap();
    assert_eq!(try_open_tiles(&tiles(), "", size).unwrap().elevations(), whole.elevations());
}

#[test]
fn srtm_tiles_share_their_edges_even_across_the_antimeridian() {
    let tile =
        |name, first: i16| (name, (0..11 * 11).flat_map(|at| (first + at % 11).to_be_bytes()).collect());
    let opened = open(&[zip(&[tile("N00W180.hgt", 110), tile("N00E179.hgt", 100)])]);
    let expected: Vec<_> = (100..=120).map(|metres| Some(metres as f32)).collect();
    assert_eq!(opened.elevations(), expected.repeat(11));
}

#[test]
fn web_tiles_are_placed_by_the_numbers_in_their_paths() {
    let tile = |name, first: u8| -> File {
        let mut file = std::io::Cursor::new(Vec::new());
        let terrarium = image::RgbImage::from_fn(16, 16, |x, _| [128, first + x as u8, 0].into());
        terrarium.write_to(&mut file, image::ImageFormat::Png).unwrap();
        (name, file.into_inner())
    };
    for files in [
        vec![zip(&[tile("tiles/10/513/297.png", 26), tile("tiles/10/512/297.png", 10)])],
        vec![tile("dem_10-512-297.png", 10), tile("dem_10-513-297@2x.png", 26)],
    ] {
        let opened = try_open_tiles(&files, "", None).unwrap();
        let expected: Vec<_> = (10..42).map(|metres| Some(metres as f32)).collect();
        assert_eq!(opened.elevations(), expected.repeat(16));
        // These tiles start at Greenwich, at 60° N. There a cell is half as wide as its 2446 m at the equator.
        assert!((opened.world.geo([0, 0]).unwrap()[0] - 1223.0).abs() < 1.0);
        assert!((opened.world.cell_size().unwrap() - 1223.0).abs() < 10.0);
    }
}

#[test]
fn tiles_that_do_not_fit_together_are_refused_with_the_reason() {
    let at = |place: &str| asc_at("other.asc", [20, 24], place, |x, _| x);
    let utm = |name, zone| (name, format!("PROJCS[\"WGS_1984_UTM_Zone_{zone}N\"]").into_bytes());
    for (others, reason) in [
        (vec![at("xllcorner 500600\nyllcorner 5000000\ncellsize 10")], "cells differ in size"),
        (vec![at("xllcorner 500615\nyllcorner 5000000\ncellsize 30")], "by part of a cell"),
        (vec![at("xllcorner 500000\nyllcorner 5000000\ncellsize 30")], "the same ground"),
        (vec![at("xllcorner 800000\nyllcorner 8000000\ncellsize 30")], "not adjacent"),
        (vec![at("xllcorner 10\nyllcorner 45\ncellsize 0.01")], "different coordinate systems"),
        (
            vec![part("other.asc", [20, 0], [20, 24]), utm("west.prj", 32), utm("other.prj", 33)],
            "different coordinate systems",
        ),
        (vec![picture("other.png", |x, _| [x as u8; 3])], "does not say where it lies"),
    ] {
        let files = [vec![part("west.asc", [0, 0], [20, 24])], others].concat();
        let message = try_open_tiles(&files, "", None).err().expect(reason).to_string();
        assert!([reason, "west.asc", "other."].iter().all(|words| message.contains(words)), "{message}");
    }
}
