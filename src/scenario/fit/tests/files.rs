//! Writes the files that the tests read.

use super::File;
use std::io::{Cursor, Write};
use zip::{ZipWriter, write::SimpleFileOptions};

pub const WIDTH: usize = 40;
pub const HEIGHT: usize = 24;
pub const VOID: f64 = -9999.0;

/// Ground that is unlike itself when it is mirrored or turned.
pub fn slope(x: usize, y: usize) -> f64 {
    (1000 + 10 * x + 3 * y) as f64
}

/// The slope, with a void that is exactly one tile.
pub fn holed(x: usize, y: usize) -> f64 {
    if x < 16 && y < 16 { VOID } else { slope(x, y) }
}

pub fn cells<T>(value: impl Fn(usize, usize) -> T) -> Vec<T> {
    (0..WIDTH * HEIGHT).map(|index| value(index % WIDTH, index / WIDTH)).collect()
}

pub fn elevations(ground: impl Fn(usize, usize) -> f64) -> Vec<Option<f32>> {
    cells(|x, y| Some(ground(x, y)).filter(|&value| value != VOID).map(|value| value as f32))
}

pub fn bytes<const N: usize>(sample: impl Fn(f64) -> [u8; N]) -> Vec<u8> {
    cells(|x, y| sample(slope(x, y))).concat()
}

/// An ESRI grid with cells of 30 m.
pub fn asc(size: [usize; 2], ground: impl Fn(i64, i64) -> i64) -> File {
    asc_at("land.asc", size, "xllcorner 500000\nyllcorner 5000000\ncellsize 30", ground)
}

/// An ESRI grid with these lines of the header to say where it lies.
pub fn asc_at(
    name: &'static str,
    [width, height]: [usize; 2],
    place: &str,
    ground: impl Fn(i64, i64) -> i64,
) -> File {
    let row =
        |y| (0..width).map(|x| ground(x as i64, y as i64).to_string()).collect::<Vec<_>>().join(" ") + "\n";
    let rows: String = (0..height).map(row).collect();
    (name, format!("ncols {width}\nnrows {height}\n{place}\n{rows}").into())
}

pub fn webp(colour: impl Fn(usize, usize) -> [u8; 3]) -> File {
    let mut file = Vec::new();
    let encoder = image_webp::WebPEncoder::new(&mut file);
    encoder
        .encode(&cells(colour).concat(), WIDTH as u32, HEIGHT as u32, image_webp::ColorType::Rgb8)
        .unwrap();
    ("tile.webp", file)
}

/// An EXR with the slope in the channel `name`, after a channel that holds something else.
pub fn exr(name: &str, encoding: exr::image::Encoding) -> File {
    use exr::prelude::{AnyChannel, AnyChannels, FlatSamples, Image, WritableImage, f16};
    let channels = vec![
        AnyChannel::new("A", FlatSamples::F16(cells(|_, _| f16::ONE))),
        AnyChannel::new(name, FlatSamples::F32(cells(|x, y| slope(x, y) as f32))),
    ];
    let mut file = Cursor::new(Vec::new());
    let image = Image::from_encoded_channels((WIDTH, HEIGHT), encoding, AnyChannels::sort(channels.into()));
    image.write().to_buffered(&mut file).unwrap();
    ("land.exr", file.into_inner())
}

pub fn tar(members: &[File]) -> File {
    let mut archive = tar::Builder::new(Vec::new());
    for (name, content) in members {
        let mut header = tar::Header::new_gnu();
        header.set_size(content.len() as u64);
        archive.append_data(&mut header, name, &content[..]).unwrap();
    }
    ("download.tar", archive.into_inner().unwrap())
}

pub fn picture(name: &'static str, colour: impl Fn(usize, usize) -> [u8; 3]) -> File {
    let mut file = Cursor::new(Vec::new());
    let image = image::RgbImage::from_vec(WIDTH as u32, HEIGHT as u32, cells(colour).concat()).unwrap();
    image.write_to(&mut file, image::ImageFormat::from_path(name).unwrap()).unwrap();
    (name, file.into_inner())
}

pub fn npy(description: &str, by_column: &str, shape: &str, data: &[u8]) -> File {
    let header =
        format!("{{'descr': '{description}', 'fortran_order': {by_column}, 'shape': ({shape}), }}\n");
    (
        "land.npy",
        [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat(),
    )
}

pub fn xyz(title: &str, line: impl Fn(usize, usize, f64) -> String) -> File {
    let lines = cells(|x, y| line(500_015 + 30 * x, 5_000_705 - 30 * y, slope(x, y)));
    ("land.xyz", (title.to_owned() + &lines.concat()).into())
}

pub fn gzip(name: &'static str, content: &[u8]) -> File {
    let mut packer =
        flate2::GzBuilder::new().filename("N60E010.hgt").write(Vec::new(), flate2::Compression::fast());
    packer.write_all(content).unwrap();
    (name, packer.finish().unwrap())
}

pub fn zip(members: &[File]) -> File {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        archive.start_file(*name, SimpleFileOptions::default()).unwrap();
        archive.write_all(content).unwrap();
    }
    ("download.zip", archive.finish().unwrap().into_inner())
}
