//! OpenEXR, as terrain editors and Blender write it. One channel of the first layer holds the heights.

use crate::{
    error::{Error, Result, bad_input},
    import::{
        bytes::{OpenFile, damaged},
        raster::{Raster, RowSink, check_file_size},
        source::Source,
    },
};
use exr::{
    block::{
        lines::LineRef,
        reader::{ChunksReader, Reader},
    },
    math::Vec2,
    meta::{attribute::SampleType, header::Header},
};

/// The channels that may hold the heights, the likeliest first. Failing these, it is the file's first.
const HEIGHT_CHANNELS: [&str; 5] = ["height", "y", "r", "v", "z"];
/// The most bytes that one block of pixels may unpack to.
const MAX_BLOCK_BYTES: usize = 256 << 20;

pub(super) fn open(source: &Source) -> Result<Raster> {
    let reader = reader(source)?;
    let header = first_layer(&reader)?;
    let size = [header.layer_size.width(), header.layer_size.height()];
    check_file_size(size)?;
    if header.max_block_pixel_size().area().saturating_mul(header.channels.bytes_per_pixel) > MAX_BLOCK_BYTES
    {
        return Err(damaged("its blocks of pixels are absurdly large"));
    }
    let source = source.clone();
    Ok(Raster::new(size, move |sink| read(&source, sink)))
}

fn reader(source: &Source) -> Result<Reader<Box<dyn OpenFile>>> {
    exr::block::read(source.open()?, false).map_err(explain)
}

fn first_layer(reader: &Reader<Box<dyn OpenFile>>) -> Result<&Header> {
    reader.headers().first().ok_or_else(|| damaged("it has no layer"))
}

/// The index of the channel that holds the heights. A channel's name may start with that of a layer and a dot.
fn height_channel(header: &Header) -> usize {
    let names: Vec<String> =
        header.channels.list.iter().map(|channel| channel.name.to_string().to_lowercase()).collect();
    let find = |wanted| names.iter().position(|name| name.rsplit('.').next() == Some(wanted));
    HEIGHT_CHANNELS.into_iter().find_map(find).unwrap_or(0)
}

fn read(source: &Source, sink: &mut dyn RowSink) -> Result<()> {
    let reader = reader(source)?;
    let header = first_layer(&reader)?.clone();
    let channel = height_channel(&header);
    // The other levels are smaller copies of the picture.
    let chunks = reader.filter_chunks(false, |_, _, block| block.layer == 0 && block.level == Vec2(0, 0));
    for block in chunks.map_err(explain)?.sequential_decompressor(false) {
        let block = block.map_err(explain)?;
        let is_whole = block.data.len() == block.index.pixel_size.area() * header.channels.bytes_per_pixel;
        if block.index.layer != 0 || !is_whole {
            return Err(damaged("a block of pixels does not match its header"));
        }
        for line in block.lines(&header.channels).filter(|line| line.location.channel == channel) {
            let Vec2(x, y) = line.location.position;
            let mut samples = samples(line, header.channels.list[channel].sample_type).map_err(explain)?;
            sink.put([x as i64, y as i64], &mut samples);
        }
    }
    Ok(())
}

fn samples(line: LineRef<'_>, sample_type: SampleType) -> exr::error::Result<Vec<f32>> {
    match sample_type {
        SampleType::F16 => line.read_samples::<half::f16>().map(|sample| Ok(sample?.to_f32())).collect(),
        SampleType::F32 => line.read_samples::<f32>().collect(),
        SampleType::U32 => line.read_samples::<u32>().map(|sample| Ok(sample? as f32)).collect(),
    }
}

fn explain(error: exr::error::Error) -> Error {
    match error {
        exr::error::Error::NotSupported(cause) => {
            bad_input!("this kind of EXR is not supported ({cause}); save it with ZIP or PIZ compression")
        }
        other => damaged(other),
    }
}
