//! The formats other than TIFF.

use super::{
    File, assert_refused,
    files::{VOID, asc, bytes, cells, elevations, exr, holed, npy, picture, slope, webp, xyz},
    open, try_open, unfitted,
};

pub(super) const ESRI: &str =
    "NROWS 24\nNCOLS 40\nNBITS 16\nPIXELTYPE SIGNEDINT\nULXMAP 500015\nULYMAP 5000705\nXDIM 30\nYDIM 30\n";
pub(super) const ENVI: &str = "ENVI\ndescription = {\nlines = 7}\nsamples = 40\nlines   = 24\nbands = 1\nheader offset = 3\n\
    data type = 4\ninterleave = bsq\nbyte order = 1\nmap info = {UTM, 1, 1, 500000, 5000720, 30, 30, 32, North}\n";

fn slope_heights() -> Vec<f32> {
    cells(|x, y| ((slope(x, y) - 1000.0) / 459.0) as f32)
}

fn terrain_rgb(metres: f64) -> [u8; 3] {
    *((10.0 * (metres + 10_000.0)) as u32).to_be_bytes().last_chunk().unwrap()
}

fn terrarium(metres: f64) -> [u8; 3] {
    *((256.0 * (metres + 32_768.0)) as u32).to_be_bytes().last_chunk().unwrap()
}

fn gsi(metres: f64) -> [u8; 3] {
    if metres == VOID { [128, 0, 0] } else { *((100.0 * metres) as i32).to_be_bytes().last_chunk().unwrap() }
}

#[test]
fn every_format_with_a_unit_gives_the_same_elevations_at_the_same_place() {
    let little = bytes(|value| (value as i16).to_le_bytes());
    let big = bytes(|value| (value as i16).to_be_bytes());
    let two_bands =
        |run: usize| little.chunks(run).flat_map(|run| [run, &vec![9; run.len()]].concat()).collect();
    let bil = |name, data, more: &str| vec![(name, data), ("land.hdr", format!("{ESRI}{more}").into())];
    let flt = "ncols 40\r\nnrows 24\r\nxllcorner 500000\r\nyllcorner 5000000\r\ncellsize 30,0\r\nbyteorder LSBFIRST";
    let mut shuffled = xyz("", |x, y, z| format!("{x}\t{y}\t{z}\n"));
    let mut lines: Vec<_> = shuffled.1.split_inclusive(|&byte| byte == b'\n').collect();
    lines.sort();
    shuffled.1 = lines.concat();
    let variants: [Vec<File>; 13] = [
        vec![asc([40, 24], |x, y| slope(x as usize, y as usize) as i64)],
        bil("land.bil", little.clone(), "BYTEORDER I"),
        bil("land.BIL", big, "BYTEORDER M"),
        bil("land.bil", two_bands(80), "BYTEORDER I\nNBANDS 2"),
        bil("land.bip", two_bands(2), "BYTEORDER I\nNBANDS 2"),
        vec![("land.flt", bytes(|value| (value as f32).to_le_bytes())), ("land.HDR", flt.into())],
        vec![
            ("land.bsq", [vec![0; 3], bytes(|value| (value as f32).to_be_bytes())].concat()),
            ("land.hdr", ENVI.into()),
        ],
        vec![shuffled],
        vec![xyz("", |x, y, z| format!("\"{x},0\",\"{y},0\",\"{z},0\"\n"))],
        vec![xyz("\u{feff}Survey\r\nX,Y,Z\r\n", |x, y, z| format!("{x},{y},{z}\r\n"))],
        vec![xyz("", |x, y, z| format!("{x},0;{y},0;{z},0\n\n"))],
        vec![xyz("", |x, y, z| format!("{x}, {y}, {z}\n"))],
        vec![xyz("id northing easting height\n", |x, y, z| format!("7 {y} {x} {z}\n"))],
    ];
    for (index, files) in variants.iter().enumerate() {
        let opened = open(files);
        assert_eq!(opened.elevations(), elevations(slope), "{index}");
        assert_eq!(opened.world.geo([2, 1]), Some([500_075.0, 5_000_675.0]), "{index}");
    }
}

#[test]
fn xyz_points_may_be_missing_or_rounded_but_not_scattered() {
    let line = |x: usize, y: usize| {
        format!("{:.4} {:.4} {}\n", 7.0 + x as f64 / 1200.0, 46.0 - y as f64 / 1200.0, slope(x, y))
    };
    let lines = cells(|x, y| if holed(x, y) == VOID { String::new() } else { line(x, y) });
    let opened = try_open(&[("land.xyz", lines.concat().into())], "heightmap.square_cells=false").unwrap();
    assert_eq!(opened.elevations(), elevations(holed));
    let scattered = cells(|x, y| format!("{} {} 5\n", (x * 37 + y * 1009) % 997, (x * y * 31 + x) % 991));
    assert_refused(&[("land.xyz", scattered.concat().into())], "not on a regular grid");
    assert_refused(&[("land.xyz", b"0 0 1\n0 1 2\n1 0 x3\n".into())], "line 3: \"x3\" is not a number");
    assert_refused(&[("land.xyz", b"# A survey\n#N/A,0,1\n".into())], "line 2: \"#N/A\" is not a number");
    assert_refused(&[("land.xyz", b"1.000,5;2.000,5;7\n".into())], "line 1: \"1.000,5\" is not a number");
    assert_refused(&[("land.xyz", b"0 0 1\n1 1 2\n0 0 3\n".into())], "line 3: the point 0, 0 already has");
}

#[test]
fn arrays_and_raw_floats_have_no_unit_and_are_not_fitted() {
    let by_column: Vec<u8> = (0..40 * 24).flat_map(|at| slope(at / 24, at % 24).to_be_bytes()).collect();
    // 1024 is 0x6400 as a half, and up to 2048 each next half is one more.
    let halves = bytes(|value| (0x6400 + value as u16 - 1000).to_le_bytes());
    for file in [
        npy("<f4", "False", "24, 40", &bytes(|value| (value as f32).to_le_bytes())),
        npy("<i8", "False", "24, 40, 1", &bytes(|value| (value as i64 - 1200).to_le_bytes())),
        npy("<f2", "False", "24, 40", &halves),
        npy(">f8", "True", "24, 40", &by_column),
        exr("Y", exr::image::Encoding::UNCOMPRESSED),
        exr("terrain.R", exr::image::Encoding::FAST_LOSSLESS),
        exr("R", exr::image::Encoding::SMALL_FAST_LOSSLESS),
        ("land.r32", bytes(|value| (value as f32 / 2048.0).to_le_bytes())),
    ] {
        let opened = try_open(&[file], "map.width=40 map.height=24").unwrap();
        assert_eq!(
            (opened.heights(), opened.said.as_str(), opened.elevations()[0]),
            (&slope_heights()[..], "", None)
        );
    }
    assert_refused(&[npy("<f4", "False", "2, 2, 3", &[0; 48])], "(rows, columns)");
    assert_refused(&[npy("<c8", "False", "2, 2", &[0; 32])], "\"<c8\"");
    assert_refused(&[npy("<f4", "False", "20000, 2", &[])], "truncated");
    assert_refused(&[("land.bil", vec![1; 8])], ".hdr");
    assert_refused(&[("land.bil", vec![1; 8]), ("land.hdr", ESRI.into())], "truncated");
}

#[test]
fn raw_may_be_8_bit_but_16_bits_are_never_taken_for_that() {
    let ramp = |width: usize, height: usize| {
        [("land.raw", (0..width * height).map(|at| (at % width * 3) as u8).collect())]
    };
    assert_eq!(open(&ramp(33, 33)).heights()[8], 0.25);
    assert_eq!(open(&ramp(64, 64)).world.region().size, [64, 64]);
    // As long as 32 × 32 samples of 16 bits.
    let sized = try_open(&ramp(64, 32), "map.width=64 map.height=32").unwrap();
    assert!(sized.world.region().size == [64, 32] && sized.said.contains("heightmap.eight_bit=true"));
    // As long as 64 × 64 samples of 8 bits.
    let wide = (0..64 * 32).flat_map(|at: usize| (slope(at % 64, at / 64) as u16).to_le_bytes()).collect();
    assert_refused(&[("land.raw", wide)], "which looks like 64x32");
}

#[test]
fn raw_with_a_squares_length_names_its_true_size() {
    let hills =
        |x: usize, y: usize| (30_000.0 + 9000.0 * ((x as f64 / 9.0).sin() + (y as f64 / 7.0).cos())) as u16;
    let ramp = |x: usize, _| x as u16 * 200;
    for ground in [hills, ramp] {
        for [width, height] in [[64, 16], [16, 64], [144, 64], [32, 32], [96, 96]] {
            let samples = (0..width * height).flat_map(|at| ground(at % width, at / width).to_le_bytes());
            let said = open(&[("land.r16", samples.collect())]).said;
            let advice = said.split_once("--size ").map(|(_, rest)| rest.lines().next().unwrap().to_owned());
            assert_eq!(advice, (width != height).then(|| format!("{width}x{height}")));
        }
    }
}

#[test]
fn web_tiles_are_recognised_from_plains_to_cliffs_and_under_the_sea() {
    let grounds: [fn(usize, usize) -> f64; 4] = [
        slope,
        |x, y| (2 + x + y) as f64 / 2.0,
        |x, y| ((x * x * 7 + y * 131) % 90 + 70 * x + 9 * y) as f64 + 1500.0,
        |x, y| 2.0 * slope(x, y) - 2400.0,
    ];
    for ground in grounds {
        for (pack, name) in
            [(terrain_rgb as fn(f64) -> [u8; 3], "encoding=terrain-rgb"), (terrarium, "encoding=terrarium")]
        {
            let file = [picture("tile.png", |x, y| pack(ground(x, y)))];
            let opened = open(&file);
            assert!(
                opened.elevations() == elevations(ground) && opened.said.contains(name),
                "{}",
                opened.said
            );
            let saved = unfitted(&file);
            assert!(saved.elevation([0, 0]).is_none() && saved.warnings().concat().contains(name));
        }
    }
}

#[test]
fn an_ordinary_picture_is_grey_and_one_in_colour_names_the_key() {
    let colours: [fn(u8) -> [u8; 3]; 4] = [
        |x| [6 * x, 5 * x, 3 * x],
        |x| [100 + x, 80 + x, 40 + x],
        |x| [0, 6 * x, 3 * x],
        |x| [128, 6 * x, 6 * x],
    ];
    for colour in colours {
        let opened = open(&[picture("land.png", |x, _| colour(x as u8))]);
        assert!(
            (opened.heights()[13] - 1.0 / 3.0).abs() < 1e-5 && opened.said.contains("set heightmap.encoding")
        );
    }
    for (name, tolerance) in [("land.bmp", 1e-6), ("land.jpg", 0.02)] {
        let file = picture(name, |x, _| [6 * x as u8; 3]);
        let opened = open(std::slice::from_ref(&file));
        assert!(
            (opened.heights()[13] - 1.0 / 3.0).abs() < tolerance && !opened.said.contains("encoding"),
            "{name}"
        );
        assert_refused(&[(name, file.1[..file.1.len() - 30].into())], "truncated");
    }
}

#[test]
fn a_lossless_webp_is_a_web_tile_like_any_other() {
    assert_eq!(open(&[webp(|x, y| terrarium(slope(x, y)))]).elevations(), elevations(slope));
}

#[test]
fn gsi_tiles_are_told_from_terrain_rgb_on_coasts_plains_and_peaks() {
    let grounds: [fn(usize, usize) -> f64; 5] = [
        holed,
        |x, y| slope(x, y) - 1004.0,
        |x, y| slope(x, y) - 900.0,
        |x, y| slope(x, y) - 600.0,
        |x, y| slope(x, y) + 2200.0,
    ];
    for ground in grounds {
        let opened = open(&[picture("tile.png", |x, y| gsi(ground(x, y)))]);
        assert!(
            opened.elevations() == elevations(ground) && opened.said.contains("encoding=gsi"),
            "{}",
            opened.said
        );
    }
}

#[test]
fn an_encoding_that_gives_unlikely_elevations_gets_a_warning() {
    let peaks = [picture("tile.png", |x, y| gsi(slope(x, y) + 2200.0))];
    assert!(
        try_open(&peaks, "heightmap.encoding=terrain-rgb").unwrap().said.contains("the Earth does not have")
    );
    let hills = open(&[picture("tile.png", |x, y| gsi(slope(x, y) - 300.0))]);
    assert!(hills.said.contains("set heightmap.encoding=gsi"), "{}", hills.said);
    assert!(!open(&[picture("tile.png", |x, y| terrain_rgb(slope(x, y)))]).said.contains("gsi"));
}

fn envi(samples: Vec<u8>, more: &str) -> [File; 2] {
    [("land.bsq", [vec![0; 3], samples].concat()), ("land.hdr", format!("{ENVI}{more}").into())]
}

#[test]
fn envis_gain_and_offset_apply_unless_the_scenario_is_older() {
    let stored = bytes(|value| (2.0 * (value as f32 - 1100.0)).to_be_bytes());
    let files = envi(stored, "data gain values = {0.5, 7}\ndata offset values = {\n1100, 0}\n");
    assert_eq!(open(&files).elevations(), elevations(slope));
    let saved = try_open(&files, "heightmap.metadata=true heightmap.rules=1").unwrap();
    assert!(saved.elevations()[0] == Some(-200.0) && saved.said.contains("gain and offset are not used"));
}

#[test]
fn envis_rotation_turns_the_coordinates_and_not_the_map() {
    let map_info = "map info = {UTM, 1, 1, 500000, 5000720, 30, 30, 32, North, rotation=90}";
    let opened = open(&envi(bytes(|value| (value as f32).to_be_bytes()), map_info));
    assert_eq!(opened.elevations(), elevations(slope));
    assert_eq!(opened.world.geo([2, 1]), Some([500_045.0, 5_000_795.0]));
}

#[test]
fn a_file_with_an_unknown_ending_is_known_by_its_content() {
    let [samples, header] = envi(bytes(|value| (value as f32).to_be_bytes()), "");
    for files in [
        vec![("land.txt", asc([40, 24], |x, y| slope(x as usize, y as usize) as i64).1)],
        vec![("land.csv", xyz("x,y,z\n", |x, y, z| format!("{x},{y},{z}\n")).1)],
        vec![("download", webp(|x, y| terrarium(slope(x, y))).1)],
        vec![("land.dat", samples.1), header],
    ] {
        assert_eq!(open(&files).elevations(), elevations(slope), "{}", files[0].0);
    }
    assert_refused(&[("notes.txt", b"Bring 2 maps.".into())], "no format that terraswarm knows");
}

#[test]
fn netcdf_and_dted_are_named_with_the_line_that_converts_them() {
    for (name, start, format) in [
        ("gebco.nc", &b"\x89HDF\r\n"[..], "netCDF"),
        ("gebco.grd", b"CDF\x01", "netCDF"),
        ("n44.dt1", b"UHL10720000W", "DTED"),
    ] {
        assert_refused(&[(name, start.into())], format);
        assert_refused(&[(name, start.into())], &format!("gdal_translate -of GTiff \"{name}\""));
    }
}
