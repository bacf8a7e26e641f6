//! Mutation fuzzing of the readers and the fit. `PROPTEST_CASES=100000 cargo test mangled` runs it for longer.

use super::{
    File,
    files::{asc, asc_at, bytes, exr, gzip, holed, npy, picture, slope, tar, webp, xyz, zip},
    readers::{ENVI, ESRI},
    scenario_for,
    tiff_files::{Image, tiff},
    tiffs::{lerc, mask, scaled},
    with_paths,
};
use crate::import::read;
use proptest::{
    prelude::*,
    sample::Index,
    test_runner::{Config, RngSeed},
};
use std::sync::LazyLock;

/// The last file of each set is the one that is mangled.
static SAMPLES: LazyLock<Vec<Vec<File>>> = LazyLock::new(|| {
    let raw = bytes(|value| (value as i16).to_be_bytes())[..512].to_vec();
    let floats = bytes(|value| (value as f32).to_be_bytes());
    let grid = asc([6, 5], |x, y| if x == y { -9999 } else { x * y - 3 });
    let prj = b"PROJCS[\"WGS_1984_UTM_Zone_32N\",GEOGCS[\"GCS_WGS_1984\"]]";
    let aux = b"<SRS>GEOGCS[\"a\"]</SRS><GeoTransform>1,2,0,3,0,-2</GeoTransform><Scale>2</Scale><Offset>-3</Offset>";
    let east = asc_at("east.asc", [6, 5], "xllcorner 500180\nyllcorner 5000000\ncellsize 30", |x, y| x + y);
    let tiles = tar(&[grid.clone(), east]);
    let turned = "data gain values = {2}\nmap info = {UTM, 1, 1, 5, 7, 30, 20, 32, North, rotation=30}";
    let alone = [
        tiff(&[lerc()], false),
        tiff(&[Image { compression: 5, predictor: 2, ..Image::of(slope) }], false),
        webp(|x, y| [128, 7 * y as u8, 99u8.wrapping_mul(x as u8)]),
        exr("Y", exr::image::Encoding::UNCOMPRESSED),
        exr("R", exr::image::Encoding::SMALL_FAST_LOSSLESS),
        gzip("a.tar.gz", &tiles.1),
        tiles,
        ("a.txt", String::from_utf8_lossy(&grid.1).replace(' ', ";").replace("\n", ",0\n").into()),
        tiff(&[scaled(), mask()], false),
        tiff(&[Image { bits: 12, format: 1, compression: 50_000, ..Image::of(holed) }], true),
        tiff(&[Image { bits: 32, format: 3, predictor: 3, compression: 32_773, ..Image::of(slope) }], false),
        picture("a.png", |x, y| [1, x as u8, 99u8.wrapping_mul(y as u8)]),
        picture("a.bmp", |x, _| [x as u8; 3]),
        picture("a.jpg", |x, _| [x as u8; 3]),
        npy(">i2", "True", "16, 16", &raw),
        xyz(
            "x y z\n",
            |x, y, z| if x < 500_100 && y > 5_000_600 { format!("{x} {y} {z}\n") } else { String::new() },
        ),
        gzip("a.asc.gz", &grid.1),
        zip(&[grid.clone(), ("land.prj", prj.into())]),
        ("N44W072.hgt", raw.clone()),
        ("a.raw", raw),
        ("a.r32", floats[..1024].into()),
        grid.clone(),
    ];
    let with_sidecar = [
        vec![
            ("a.bil", floats.clone()),
            ("a.hdr", format!("{ESRI}NBANDS 2\nSKIPBYTES 0\nTOTALROWBYTES 160").into()),
        ],
        vec![("a.bsq", [vec![0; 3], floats].concat()), ("a.hdr", format!("{ENVI}{turned}").into())],
        vec![grid.clone(), ("land.prj", prj.into())],
        vec![grid, ("land.asc.aux.xml", aux.into())],
    ];
    alone.into_iter().map(|file| vec![file]).chain(with_sidecar).collect()
});

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_mangled_file_gives_an_error_or_a_valid_scenario_and_heights_in_range(
        edits in prop::collection::vec((any::<Index>(), prop_oneof![any::<u8>(), 0..9u8, b'+'..=b'9'], 0..12u8), 1..5),
    ) {
        for mut files in SAMPLES.clone() {
            let bytes = &mut files.last_mut().unwrap().1;
            for &(index, byte, kind) in &edits {
                // Headers and directories lie at a file's ends.
                let at = index.index(bytes.len());
                let near = index.index(bytes.len().min(300));
                match kind {
                    0 => bytes.truncate(at + 1),
                    1 => bytes.insert(at, byte),
                    2..5 => bytes[near] = byte,
                    5..8 => *bytes.iter_mut().nth_back(near).unwrap() = byte,
                    _ => bytes[at] = byte,
                }
            }
            let heights = with_paths(&files, |paths| {
                let (scenario, given) = scenario_for(&paths[..1], "");
                let fitted = scenario.fitted(&given, None)?.scenario;
                fitted.validate().unwrap();
                let elevations = read(&paths[..1], &fitted.heightmap, Some([256, 256]))?;
                elevations.heights(&fitted.heightmap, 0.4, [0, 0]).map_err(|error| error.within(paths[0].display()))
            });
            match heights {
                Ok(heights) => {
                    prop_assert!(heights.values().iter().all(|height| (0.0..=1.0).contains(height)));
                    prop_assert_eq!(heights.range(heights.region()), [0.0, 1.0]);
                }
                Err(error) => prop_assert!(matches!(error, crate::Error::Input(_)) && error.to_string().contains(files[0].0), "{}", error),
            }
        }
    }
}
