//! The many ways in which a TIFF can hold the same ground.

use super::{
    assert_refused,
    files::{VOID, elevations, holed, slope},
    open,
    tiff_files::{Field, Image, tiff},
    unfitted,
};

const SCALE: &str = r#"<GDALMetadata><Item name="OFFSET" sample="0" role="offset">2310</Item>
    <Item name="SCALE" sample="1" role="scale">7</Item><Item name="SCALE" sample="0" role="scale">-0.5</Item></GDALMetadata>"#;

fn cover(x: usize, y: usize) -> f64 {
    f64::from(holed(x, y) != VOID)
}

pub(super) fn mask() -> Image {
    let mask = Image { bits: 1, format: 1, compression: 8, tags: Vec::new(), ..Image::of(cover) };
    mask.with(254, Field::Longs(vec![4])).with(262, Field::Shorts(vec![4]))
}

pub(super) fn scaled() -> Image {
    Image::of(slope).with(42_112, Field::Text(SCALE))
}

#[test]
fn every_layout_gives_the_same_elevations() {
    let kinds = [
        (1, 12, 1),
        (1, 11, 1),
        (1, 16, 2),
        (2, 16, 1),
        (2, 32, 2),
        (2, 64, 1),
        (3, 32, 1),
        (3, 32, 3),
        (3, 64, 3),
    ];
    for (format, bits, predictor) in kinds {
        for (compression, is_big, is_planar) in [
            (1, false, false),
            (5, false, false),
            (8, true, false),
            (32_773, false, true),
            (50_000, true, true),
        ] {
            let bands: Vec<fn(usize, usize) -> f64> = vec![slope, |x, _| x as f64];
            let image = Image { bands, bits, format, compression, predictor, is_planar, ..Image::of(slope) };
            let found = open(&[tiff(&[image], is_big)]).elevations();
            assert_eq!(found, elevations(slope), "{format} {bits} {predictor} {compression}");
        }
    }
}

#[test]
fn voids_come_from_missing_tiles_masks_alpha_and_sidecars() {
    let sparse = |compression| Image { compression, ..Image::of(holed) }.with(42_113, Field::Text("-9999"));
    let alpha = Image { bands: vec![slope, cover], ..Image::of(slope) }.with(338, Field::Shorts(vec![2]));
    let overview = Image::of(|_, _| 1.0).with(254, Field::Longs(vec![1]));
    let aux = b"<PAMDataset><PAMRasterBand band=\"1\"><NoDataValue>1.2E+03</NoDataValue></PAMRasterBand>";
    let marked =
        tiff(&[Image::of(|x, y| if holed(x, y) == VOID { 1200.0 } else { slope(x, y) + 1000.0 })], false);
    for files in [
        vec![tiff(&[sparse(1)], false)],
        vec![tiff(&[sparse(8)], false)],
        vec![tiff(&[alpha], false)],
        vec![tiff(&[Image::of(slope), overview, mask()], false)],
        vec![tiff(&[Image::of(slope)], false), ("land.tif.msk", tiff(&[mask()], false).1)],
    ] {
        assert_eq!(open(&files).elevations(), elevations(holed));
    }
    assert_eq!(open(&[marked, ("land.tif.aux.xml", aux.into())]).elevations()[0], None);
}

#[test]
fn a_missing_tile_is_at_sea_level_in_a_file_without_voids() {
    let opened = open(&[tiff(&[Image::of(holed)], false)]);
    assert_eq!(opened.elevations(), elevations(|x, y| holed(x, y).max(0.0)));
}

#[test]
fn a_scale_and_a_mask_wait_for_their_key() {
    let file = [tiff(&[scaled(), mask()], false)];
    let depths = |x, y| if holed(x, y) == VOID { VOID } else { 2310.0 - 0.5 * slope(x, y) };
    assert_eq!(open(&file).elevations(), elevations(depths));
    let world = unfitted(&file);
    assert_eq!([world.elevation([0, 0]), world.elevation([20, 0])], [Some(1000.0), Some(1200.0)]);
    assert!(world.warnings()[0].contains("heightmap.metadata"));
}

#[test]
fn a_cells_place_is_its_centre_however_the_file_says_it() {
    let plain = Image { tags: Vec::new(), ..Image::of(slope) };
    let by_centres = Image::of(slope)
        .with(33_922, Field::Doubles(vec![1.0, 0.0, 0.0, 500_045.0, 5_000_705.0, 0.0]))
        .with(34_735, Field::Shorts(vec![1, 1, 0, 1, 1025, 0, 1, 2]));
    let matrix =
        [30.0, 0.0, 0.0, 500_000.0, 0.0, 30.0, 0.0, 5_000_000.0].into_iter().chain([0.0; 8]).collect();
    let south_first = Image {
        tags: vec![(34_264, Field::Doubles(matrix))],
        ..Image::of(|x, y| slope(x, 23usize.saturating_sub(y)))
    };
    for files in [
        vec![tiff(&[Image::of(slope)], false)],
        vec![tiff(&[by_centres], true)],
        vec![tiff(&[south_first], false)],
        vec![
            tiff(std::slice::from_ref(&plain), false),
            ("land.TFW", b"30\r\n0\r\n0\r\n-30\r\n500015\r\n5000705\r\n".into()),
        ],
    ] {
        let world = open(&files).world;
        assert_eq!(
            (world.geo([2, 1]), world.elevation([2, 1])),
            (Some([500_075.0, 5_000_675.0]), Some(1023.0))
        );
    }
    let picture = open(&[tiff(&[plain], false)]);
    assert_eq!(
        (picture.world.geo([2, 1]), picture.world.elevation([2, 1]), picture.said.as_str()),
        (None, None, "")
    );
}

#[test]
fn colour_bands_are_grey_or_a_web_tile() {
    let rgb = |bands| {
        [tiff(
            &[Image { bands, bits: 8, format: 1, ..Image::of(slope) }.with(262, Field::Shorts(vec![2]))],
            false,
        )]
    };
    assert_eq!(open(&rgb(vec![|x, _| x as f64; 3])).heights()[13], 1.0 / 3.0);
    let terrarium =
        rgb(vec![|x, y| 128.0 + (slope(x, y) / 256.0).floor(), |x, y| slope(x, y) % 256.0, |_, _| 0.0]);
    assert_eq!(open(&terrarium).elevations(), elevations(slope));
}

#[test]
fn an_unknown_compression_is_named() {
    assert_refused(&[tiff(&[Image { compression: 34_925, ..Image::of(slope) }], false)], "LZMA");
}

pub(super) fn lerc() -> Image {
    Image { bits: 32, format: 3, compression: 34_887, ..Image::of(slope) }
}

#[test]
fn lerc_opens_plain_and_deflated() {
    for is_deflated in [false, true] {
        assert_eq!(open(&[tiff(&[lerc()], is_deflated)]).elevations(), elevations(slope));
    }
}

#[test]
fn a_world_file_that_runs_north_or_west_turns_the_grid_unless_the_scenario_is_older() {
    let south_first: fn(usize, usize) -> f64 = |x, y| slope(x, 23usize.saturating_sub(y));
    let east_first: fn(usize, usize) -> f64 = |x, y| slope(39usize.saturating_sub(x), y);
    for (ground, numbers) in
        [(south_first, "30 0 0 30 500015 5000015"), (east_first, "-30 0 0 -30 501185 5000705")]
    {
        let files =
            [tiff(&[Image { tags: Vec::new(), ..Image::of(ground) }], false), ("land.tfw", numbers.into())];
        let opened = open(&files);
        assert_eq!(opened.elevations(), elevations(slope));
        assert_eq!(opened.world.geo([2, 1]), Some([500_075.0, 5_000_675.0]));
        let saved = unfitted(&files);
        assert_eq!(saved.elevation([0, 0]), Some(ground(0, 0) as f32));
        assert!(saved.warnings()[0].contains("heightmap.rules"));
    }
}
