//! Reading the tags of a TIFF, which the `tiff` crate does for us.

use crate::{
    error::{Error, Result, bad_input},
    import::bytes::{OpenFile, damaged},
};
use tiff::{TiffError, tags::Tag};

/// Gives the tags of one image in a file, and can move on to the next image.
pub(super) type TagReader = tiff::decoder::Decoder<Box<dyn OpenFile>>;

/// The first value of a tag that holds whole numbers, or `default` if the image lacks the tag.
pub(super) fn whole_or(tags: &mut TagReader, tag: Tag, default: u64) -> Result<u64> {
    let values = tags.find_tag_unsigned_vec::<u64>(tag).map_err(explain)?;
    Ok(values.and_then(|values| values.first().copied()).unwrap_or(default))
}

pub(super) fn explain(error: TiffError) -> Error {
    match error {
        TiffError::UnsupportedError(cause) => unsupported(cause),
        other => damaged(other),
    }
}

pub(super) fn unsupported(cause: impl std::fmt::Display) -> Error {
    bad_input!(
        "this kind of TIFF is not supported ({cause}); save it uncompressed, or with LZW, Deflate, ZSTD or LERC"
    )
}
