//! Heightmaps in every format. The files are made here.

mod opening;
mod parts;
mod places;

use crate::support::Folder;
use image::{ImageBuffer, Luma, Rgb};
use std::io::Cursor;
use tiff::{
    encoder::{Compression, TiffEncoder, colortype},
    tags::Tag,
};

pub const WIDTH: u32 = 24;
pub const HEIGHT: u32 = 14;
/// The index of the peak, at x 21 and y 2.
pub const PEAK: usize = 2 * 24 + 21;

/// A slope from 100 in the south-west to a lone peak of 2100 in the north-east.
fn elevations(rows: u32) -> Vec<u16> {
    let value = |index: u32| {
        if index as usize == PEAK {
            2100
        } else {
            100 + 37 * (index % WIDTH) + 23 * (rows - 1 - index / WIDTH)
        }
    };
    (0..WIDTH * rows).map(|index| value(index) as u16).collect()
}

pub fn r16() -> Vec<u8> {
    elevations(HEIGHT).into_iter().flat_map(u16::to_le_bytes).collect()
}

fn png<P: image::PixelWithColorType>(pixel: impl Fn(u16) -> P) -> Vec<u8>
where
    [P::Subpixel]: image::EncodableLayout,
{
    let (values, mut bytes) = (elevations(HEIGHT), Cursor::new(Vec::new()));
    ImageBuffer::from_fn(WIDTH, HEIGHT, |x, y| pixel(values[(y * WIDTH + x) as usize]))
        .write_to(&mut bytes, image::ImageFormat::Png)
        .unwrap();
    bytes.into_inner()
}

fn tiff<C: colortype::ColorType>(values: Vec<C::Inner>, nodata: Option<&str>, y_scale: f64) -> Vec<u8>
where
    [C::Inner]: tiff::encoder::TiffValue,
{
    let mut bytes = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut bytes).unwrap().with_compression(Compression::Lzw);
    let mut image = encoder.new_image::<C>(WIDTH, HEIGHT).unwrap();
    image.encoder().write_tag(Tag::ModelPixelScaleTag, &[30.0, y_scale, 0.0][..]).unwrap();
    if let Some(nodata) = nodata {
        image.encoder().write_tag(Tag::GdalNodata, nodata).unwrap();
    }
    image.write_data(&values).unwrap();
    bytes.into_inner()
}

fn asc(values: &[impl ToString], per_line: usize) -> String {
    let lines: Vec<_> = values
        .chunks(per_line)
        .map(|line| line.iter().map(ToString::to_string).collect::<Vec<_>>().join(" "))
        .collect();
    format!(
        "ncols 24\nnrows 14\nxllcorner -72.5\nyllcorner 44\ncellsize 30\nNODATA_value -1\n{}\n",
        lines.join("\n")
    )
}

fn floats() -> Vec<f32> {
    elevations(HEIGHT).into_iter().map(f32::from).collect()
}

/// The imported heights, and the warnings.
fn import(name: &str, bytes: impl AsRef<[u8]>, options: &str) -> (Vec<f32>, String) {
    let folder = Folder::new();
    folder.write(name, bytes);
    let run = folder
        .run(&format!(
            "export --heightmap {name} --set terrain.water_level=0.2 {options} --set swarm.evaluations=100 --format npy --out here"
        ))
        .ok();
    let warnings = run.err.lines().filter(|line| !line.starts_with("note: fitted") && line.contains(name));
    (folder.floats("here/height.npy"), warnings.collect())
}

fn expected(rows: u32) -> Vec<f32> {
    elevations(rows).into_iter().map(|value| (f64::from(value - 100) / 2000.0) as f32).collect()
}

#[test]
fn every_format_gives_the_same_heights_with_the_peak_in_the_north_east() {
    let clean = asc(&floats(), 24);
    let south_first = floats().chunks(24).rev().flatten().copied().collect();
    for (name, bytes, options) in [
        ("grey.png", png(|value| Luma([value])), ""),
        ("colour.PNG", png(|value| Rgb([value; 3])), ""),
        ("land.r16", r16(), "--size 24x14"),
        (
            "land.raw",
            elevations(HEIGHT).into_iter().flat_map(u16::to_be_bytes).collect(),
            "--size 24x14 --set heightmap.byte_order=big",
        ),
        ("uint.tif", tiff::<colortype::Gray16>(elevations(HEIGHT), None, 30.0), ""),
        (
            "int.tiff",
            tiff::<colortype::GrayI16>(
                floats().iter().map(|&value| value as i16 - 500).collect(),
                None,
                30.0,
            ),
            "",
        ),
        ("float.tif", tiff::<colortype::Gray32Float>(floats(), None, 30.0), ""),
        ("south_first.tif", tiff::<colortype::Gray32Float>(south_first, None, -30.0), ""),
        ("clean.asc", clean.clone().into(), ""),
        ("upper.ASC", clean.to_uppercase().into(), ""),
        ("centre.asc", clean.replace("llcorner", "llcenter").into(), ""),
        ("windows.asc", format!("\u{feff}{}", clean.replace('\n', "\r\n")).into(), ""),
        ("wide.asc", format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect(), ""),
        ("wrapped.asc", asc(&floats(), 10).into(), ""),
    ] {
        assert_eq!(import(name, bytes, options), (expected(HEIGHT), String::new()), "{name}");
    }
    let tile: Vec<u8> = elevations(WIDTH).into_iter().flat_map(u16::to_be_bytes).collect();
    assert_eq!(import("N00E000.hgt", tile, ""), (expected(WIDTH), String::new()));
}

#[test]
fn voids_are_filled_and_reported_and_never_move_the_range() {
    let with_voids = |mut values: Vec<f32>, void: f32| {
        values[6 * 24 + 5] = void;
        values[9 * 24 + 12] = void;
        values
    };
    let square = with_voids(elevations(WIDTH).into_iter().map(f32::from).collect(), -32_768.0);
    for (name, bytes, options, rows) in [
        ("a.hgt", square.iter().flat_map(|&value| (value as i16).to_be_bytes()).collect(), "", WIDTH),
        ("a.asc", asc(&with_voids(floats(), -1.0), 24).into_bytes(), "", HEIGHT),
        ("a.asc", asc(&with_voids(floats(), f32::NAN), 24).into_bytes(), "", HEIGHT),
        ("a.asc", asc(&with_voids(floats(), 9999.0), 24).into_bytes(), "--set heightmap.nodata=9999", HEIGHT),
        ("a.tif", tiff::<colortype::Gray32Float>(with_voids(floats(), f32::NAN), None, 30.0), "", HEIGHT),
        (
            "a.tif",
            tiff::<colortype::Gray32Float>(with_voids(floats(), 7777.5), Some("7777.5"), 30.0),
            "",
            HEIGHT,
        ),
    ] {
        // On a plane the mean of the neighbours is the missing value itself.
        let (heights, warnings) = import(name, bytes, options);
        assert_eq!(heights, expected(rows), "{name}");
        assert!(warnings.contains("2 void cells"), "{warnings}");
    }
}

#[test]
fn a_16_bit_round_trip_loses_nothing() {
    let folder = Folder::new();
    folder.run("export --size 70x50 --format png16,r16 --out first").ok();
    for file in ["height.png", "height.r16"] {
        let range = "--set heightmap.min=0 --set heightmap.max=65535";
        folder
            .run(&format!(
                "export --heightmap first/{file} --size 70x50 {range} --format r16 --out second --force"
            ))
            .ok();
        assert_eq!(folder.read("second/height.r16"), folder.read("first/height.r16"));
    }
    let every_value: Vec<u8> = (0..=u16::MAX).flat_map(u16::to_le_bytes).collect();
    folder.write("all.r16", &every_value);
    folder.run("export --heightmap all.r16 --format r16 --out third").ok();
    assert!(folder.read("third/height.r16") == every_value);
}

#[test]
fn eight_bits_and_swapped_bytes_get_a_warning() {
    for bytes in [png(|value| Luma([(value / 10) as u8])), png(|value| Rgb([(value / 10) as u8; 3]))] {
        let (heights, warnings) = import("coarse.png", bytes, "");
        assert!(heights[PEAK] == 1.0 && warnings.contains("terracing"));
    }
    let swapped: Vec<u8> = elevations(WIDTH).into_iter().flat_map(u16::to_be_bytes).collect();
    assert!(import("swapped.r16", swapped, "").1.contains("heightmap.byte_order=big"));
}

#[test]
fn a_sea_level_floods_exactly_the_cells_up_to_it() {
    let (heights, _) =
        import("a.r16", r16(), "--size 24x14 --set heightmap.sea_level=470 --set terrain.water_level=0.25");
    assert!(elevations(HEIGHT).contains(&470) && heights[PEAK] == 1.0);
    assert!(heights.iter().zip(elevations(HEIGHT)).all(|(&height, value)| (height < 0.25) == (value <= 470)));
}

#[test]
fn a_drowned_heightmap_gets_a_warning_that_names_the_sea_level() {
    let folder = Folder::new();
    folder.write("a.r16", r16());
    let run = folder.run("run --heightmap a.r16 --size 24x14 --set terrain.water_level=0.5");
    run.says(0, &["from 100 to 2100", "heightmap.sea_level"]);
}

#[test]
fn an_unusable_file_gets_a_clear_message() {
    let half = |bytes: Vec<u8>| bytes[..bytes.len() / 2].to_vec();
    let mut huge_png = png(|value| Luma([value]));
    huge_png[16..24].copy_from_slice(&[30_000u32.to_be_bytes(); 2].concat());
    for (name, bytes, word) in [
        ("a.png", half(png(|value| Luma([value]))), "truncated"),
        ("a.tif", half(tiff::<colortype::Gray16>(elevations(HEIGHT), None, 30.0)), "truncated"),
        ("a.asc", half(asc(&floats(), 24).into()), "truncated"),
        ("a.hgt", r16(), "truncated"),
        ("a.r16", r16()[1..].to_vec(), "truncated"),
        ("a.r16", r16(), "--size WxH"),
        ("a.r16", vec![], "empty"),
        ("a.r16", vec![7; 32], "flat"),
        ("a.asc", asc(&[-1; 336], 24).into(), "void"),
        ("a.asc", asc(&["1,5,2"; 336], 24).into(), "line 7: \"1,5,2\" is not a number"),
        ("a.asc", asc(&[1; 337], 24).into(), "more values"),
        ("a.asc", b"ncols 16000\nnrows 16000\n1 2".to_vec(), "truncated"),
        ("a.png", huge_png, "16384"),
        ("a.webp", vec![1; 8], "not a WEBP"),
        ("a.doc", vec![1; 8], ".hgt"),
    ] {
        let folder = Folder::new();
        folder.write(name, bytes);
        folder.run(&format!("run --heightmap {name}")).says(2, &[name, word]);
    }
}

#[test]
fn a_path_is_relative_to_its_scenario_and_survives_saving_and_moving() {
    let folder = Folder::new();
    folder.write("project/data/land.asc", asc(&floats(), 24));
    folder.write("project/mine.toml", "[terrain]\nheightmap = \"data/land.asc\"");
    folder.run("export project/mine.toml --format json --out project/out/deep").ok();
    folder.write("printed/mine.toml", folder.run("scenario project/mine.toml").ok().out);
    assert_eq!(
        folder.run("run --json printed/mine.toml").ok().out,
        folder.text("project/out/deep/sites.json")
    );
    std::fs::rename(folder.path("project"), folder.path("moved")).unwrap();
    assert_eq!(
        folder.run("run --json moved/out/deep/scenario.toml").ok().out,
        folder.text("moved/out/deep/sites.json")
    );
}

#[test]
fn an_export_never_replaces_its_own_heightmap() {
    let folder = Folder::new();
    folder.write("here/height.r16", r16());
    folder
        .run("export --heightmap here/height.r16 --size 24x14 --format r16 --out here --force")
        .says(2, &["input"]);
    assert_eq!(folder.read("here/height.r16"), r16());
}
