//! Writes the kinds of TIFF that the `tiff` crate does not.

use super::{
    File,
    files::{HEIGHT, VOID, WIDTH},
};
use std::io::Read;

/// One image of a TIFF, in tiles of 16 × 16. Those that are all void are left out.
#[derive(Clone)]
pub struct Image {
    pub bands: Vec<fn(usize, usize) -> f64>,
    pub bits: usize,
    /// TIFF's numbers for the sample format, the compression and the predictor.
    pub format: u16,
    pub compression: u16,
    pub predictor: u16,
    pub is_planar: bool,
    pub tags: Vec<(u16, Field)>,
}

#[derive(Clone)]
pub enum Field {
    Shorts(Vec<u16>),
    Longs(Vec<u32>),
    Doubles(Vec<f64>),
    Text(&'static str),
}

impl Image {
    /// Signed 16-bit, in UTM zone 32 north.
    pub fn of(ground: fn(usize, usize) -> f64) -> Self {
        let tags = vec![
            (33_550, Field::Doubles(vec![30.0, 30.0, 0.0])),
            (33_922, Field::Doubles(vec![0.0, 0.0, 0.0, 500_000.0, 5_000_720.0, 0.0])),
            (34_735, Field::Shorts(vec![1, 1, 0, 2, 1024, 0, 1, 1, 3072, 0, 1, 32_632])),
        ];
        Self {
            bands: vec![ground],
            bits: 16,
            format: 2,
            compression: 1,
            predictor: 1,
            is_planar: false,
            tags,
        }
    }

    pub fn with(mut self, tag: u16, field: Field) -> Self {
        self.tags.push((tag, field));
        self
    }

    fn row(&self, values: &[f64], bands: usize, is_big: bool) -> Vec<u8> {
        let word = |&value: &f64| match (self.format, self.bits) {
            (3, 32) => (value as f32).to_bits().into(),
            (3, _) => value.to_bits(),
            _ => value as i64 as u64,
        };
        let mut words: Vec<u64> = values.iter().map(word).collect();
        let width = self.bits / 8;
        if self.predictor == 2 {
            (bands..words.len()).rev().for_each(|at| words[at] = words[at].wrapping_sub(words[at - bands]));
        }
        if self.predictor == 3 {
            let mut row: Vec<u8> = (0..width)
                .rev()
                .flat_map(|byte| words.iter().map(move |word| (word >> (8 * byte)) as u8))
                .collect();
            (bands..row.len()).rev().for_each(|at| row[at] = row[at].wrapping_sub(row[at - bands]));
            row
        } else if is_big || !self.bits.is_multiple_of(8) {
            let bits: Vec<u8> = words
                .iter()
                .flat_map(|word| (0..self.bits).rev().map(move |bit| (word >> bit & 1) as u8))
                .collect();
            bits.chunks(8).map(|bits| bits.iter().fold(0, |byte, bit| byte << 1 | bit)).collect()
        } else {
            words.iter().flat_map(|word| word.to_le_bytes().into_iter().take(width)).collect()
        }
    }

    fn tile(&self, bands: &[fn(usize, usize) -> f64], [left, top]: [usize; 2], is_big: bool) -> Vec<u8> {
        let values =
            |y| (left..left + 16).flat_map(|x| bands.iter().map(move |band| band(x, y))).collect::<Vec<_>>();
        if (top..top + 16).flat_map(values).all(|value| value == VOID) {
            return Vec::new();
        }
        let plain: Vec<u8> =
            (top..top + 16).flat_map(|y| self.row(&values(y), bands.len(), is_big)).collect();
        match self.compression {
            5 => {
                weezl::encode::Encoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8).encode(&plain).unwrap()
            }
            8 => deflated(&plain),
            34_887 if is_big => deflated(&lerc(&(top..top + 16).flat_map(values).collect::<Vec<_>>())),
            34_887 => lerc(&(top..top + 16).flat_map(values).collect::<Vec<_>>()),
            32_773 => {
                let pack = |run: &[u8]| match run {
                    [only] => vec![0, *only],
                    _ => vec![(257 - run.len()) as u8, run[0]],
                };
                plain.chunks(32).flat_map(|part| part.chunk_by(u8::eq)).flat_map(pack).collect()
            }
            50_000 => {
                ruzstd::encoding::compress_to_vec(&plain[..], ruzstd::encoding::CompressionLevel::Fastest)
            }
            _ => plain,
        }
    }
}

fn deflated(bytes: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    flate2::read::ZlibEncoder::new(bytes, Default::default()).read_to_end(&mut packed).unwrap();
    packed
}

/// A tile of 16 × 16 floats in the plainest form of LERC 2, which lists them all.
fn lerc(values: &[f64]) -> Vec<u8> {
    const HEADER_BYTES: i32 = 63;
    // The version, rows, columns, valid pixels, block size, length and the code for floats.
    let counts = [2, 16, 16, 256, 8, HEADER_BYTES + 4 * 256, 6];
    // The largest error, and the range of the values.
    let limits = [0.0, -1e4, 1e4f64];
    let no_mask = [0; 4];
    let is_listed = [1];
    let floats: Vec<u8> = values.iter().flat_map(|&value| (value as f32).to_le_bytes()).collect();
    let counts = counts.map(i32::to_le_bytes);
    let limits = limits.map(f64::to_le_bytes);
    [b"Lerc2 ", counts.as_flattened(), limits.as_flattened(), &no_mask, &is_listed, &floats].concat()
}

pub fn tiff(images: &[Image], is_big: bool) -> File {
    let number = |value: u64, width: usize| {
        if is_big { value.to_be_bytes()[8 - width..].to_vec() } else { value.to_le_bytes()[..width].to_vec() }
    };
    let mut file = [if is_big { b"MM" } else { b"II" }, &number(42, 2)[..], &[0; 4]].concat();
    let mut link = 4;
    for image in images {
        let mut offsets = Vec::new();
        let mut lengths = Vec::new();
        for bands in image.bands.chunks(if image.is_planar { 1 } else { image.bands.len() }) {
            for corner in
                (0..HEIGHT).step_by(16).flat_map(|top| (0..WIDTH).step_by(16).map(move |left| [left, top]))
            {
                let tile = image.tile(bands, corner, is_big);
                offsets.push(if tile.is_empty() { 0 } else { file.len() as u32 });
                lengths.push(tile.len() as u32);
                file.extend(tile);
            }
        }
        let layout = [
            (256, WIDTH as u16),
            (257, HEIGHT as u16),
            (258, image.bits as u16),
            (259, image.compression),
            (262, 1),
            (277, image.bands.len() as u16),
            (284, 1 + u16::from(image.is_planar)),
            (317, image.predictor),
            (322, 16),
            (323, 16),
            (339, image.format),
        ];
        let mut tags =
            std::collections::BTreeMap::from(layout.map(|(tag, value)| (tag, Field::Shorts(vec![value]))));
        tags.extend([(324, Field::Longs(offsets)), (325, Field::Longs(lengths))]);
        tags.extend(image.tags.clone());
        let mut directory = number(tags.len() as u64, 2);
        for (tag, field) in tags {
            let (kind, width, words): (u64, usize, Vec<u64>) = match field {
                Field::Text(text) => (2, 1, text.bytes().chain([0]).map(u64::from).collect()),
                Field::Shorts(values) => (3, 2, values.into_iter().map(u64::from).collect()),
                Field::Longs(values) => (4, 4, values.into_iter().map(u64::from).collect()),
                Field::Doubles(values) => (12, 8, values.into_iter().map(f64::to_bits).collect()),
            };
            let mut value: Vec<u8> = words.iter().flat_map(|&word| number(word, width)).collect();
            if value.len() > 4 {
                let offset = number(file.len() as u64, 4);
                file.extend(std::mem::replace(&mut value, offset));
            }
            value.resize(4, 0);
            directory.extend(
                [number(tag.into(), 2), number(kind, 2), number(words.len() as u64, 4), value].concat(),
            );
        }
        let offset = number(file.len() as u64, 4);
        file[link..link + 4].copy_from_slice(&offset);
        link = file.len() + directory.len();
        file.extend(directory.into_iter().chain([0; 4]));
    }
    ("land.tif", file)
}
