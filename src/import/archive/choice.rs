//! Finds the heightmaps among the files of an archive.

use super::members::{Archive, split_path};
use crate::{
    cancel::checkpoint,
    error::{Result, bad_input},
    import::file_type::{FileFormat, START_BYTES, extension_of, is_sidecar},
};
use image::ImageFormat;
use std::path::Path;

/// How the name of the heights ends, where a product comes with other layers in the same format.
const HEIGHT_LAYERS: [&str; 3] = ["dem", "dsm", "dtm"];

/// The kinds of file that may be a heightmap, the likeliest first. A picture is often only a preview.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Candidate {
    ElevationFormat,
    KnownByContent,
    BareSamples,
    Exr,
    Png,
    WebP,
    OtherPicture,
    Unreadable,
}

/// Where a member stands among the candidates. The lowest is best, and the fields count in their order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// Whether the rules in force do not look for this kind. It is then taken only if there is nothing else.
    is_last_resort: bool,
    candidate: Candidate,
    is_other_layer: bool,
}

/// The indices of the members that stand best. If there are several, they are taken for tiles of one map.
pub(super) fn heightmaps(archive: &Archive, rules: u32) -> Result<Vec<usize>> {
    let ranks: Vec<Option<Rank>> =
        (0..archive.paths.len()).map(|index| rank(archive, index, rules)).collect();
    let best = ranks.iter().flatten().min().ok_or_else(|| {
        bad_input!("it holds no heightmap, such as a .tif, .hgt, .asc or .png file; an archive within it must be unpacked")
    })?;
    Ok((0..ranks.len()).filter(|&index| ranks[index] == Some(*best)).collect())
}

fn rank(archive: &Archive, index: usize, rules: u32) -> Option<Rank> {
    checkpoint();
    let path = &archive.paths[index];
    let (folder, name) = split_path(path);
    if path.starts_with("__MACOSX") || name.starts_with('.') || is_sidecar(Path::new(name)) {
        return None;
    }
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    let candidate = match FileFormat::of_extension(&extension_of(Path::new(name))) {
        Some(FileFormat::Raw | FileFormat::Npy) => Candidate::BareSamples,
        Some(FileFormat::Exr) => Candidate::Exr,
        Some(FileFormat::Picture(ImageFormat::Png)) => Candidate::Png,
        Some(FileFormat::Picture(ImageFormat::WebP)) => Candidate::WebP,
        Some(FileFormat::Picture(_)) => Candidate::OtherPicture,
        Some(FileFormat::Foreign(_)) => Candidate::Unreadable,
        Some(_) => Candidate::ElevationFormat,
        None => {
            let has_header = archive.find(folder, &format!("{stem}.hdr")).is_some();
            let start = archive.read(index, START_BYTES)?;
            // A readme may share the name of the header, but bare samples are not text.
            match FileFormat::of_content(&start, has_header && str::from_utf8(&start).is_err())? {
                FileFormat::Picture(_) => return None,
                FileFormat::Foreign(_) => Candidate::Unreadable,
                _ => Candidate::KnownByContent,
            }
        }
    };
    let came_with_rules_2 = matches!(candidate, Candidate::KnownByContent | Candidate::Exr | Candidate::WebP);
    Some(Rank {
        is_last_resort: candidate == Candidate::Unreadable || came_with_rules_2 && rules < 2,
        candidate,
        is_other_layer: !HEIGHT_LAYERS.iter().any(|layer| stem.to_lowercase().ends_with(layer)),
    })
}
