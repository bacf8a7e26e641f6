//! Tells the type of a file from its name or from its first bytes.

use super::{bytes::read_up_to, header::real};
use crate::files::{self, text};
use image::ImageFormat;
use std::path::Path;

/// The usual endings of heightmaps and of the archives that they come in.
pub(crate) const EXTENSIONS: &[&str] = &[
    "hgt", "tif", "tiff", "asc", "txt", "bil", "bip", "bsq", "flt", "xyz", "r16", "raw", "r32", "npy", "exr",
    "png", "webp", "bmp", "jpg", "jpeg", "zip", "gz", "tar", "tgz",
];

/// The endings of files that only describe a heightmap.
const SIDECAR_EXTENSIONS: &[&str] = &[
    "hdr", "prj", "xml", "aux", "msk", "ovr", "rrd", "stx", "wld", "tfw", "tifw", "pgw", "pngw", "jgw",
    "bpw", "blw",
];

/// This many bytes of a file are enough to tell its type.
pub(super) const START_BYTES: u64 = 1 << 12;

/// The format of a heightmap file.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum FileFormat {
    Srtm,
    Tiff,
    AsciiGrid,
    /// Bare samples with an ESRI or ENVI header beside them.
    BandGrid,
    Xyz,
    Raw,
    Npy,
    Exr,
    Picture(ImageFormat),
    /// One that we cannot read, but can name.
    Foreign(&'static str),
}

impl FileFormat {
    pub fn of_extension(extension: &str) -> Option<Self> {
        Some(match extension {
            "hgt" => Self::Srtm,
            "tif" | "tiff" => Self::Tiff,
            "asc" => Self::AsciiGrid,
            "bil" | "bip" | "bsq" | "flt" => Self::BandGrid,
            "xyz" => Self::Xyz,
            "r16" | "raw" | "r32" => Self::Raw,
            "npy" => Self::Npy,
            "exr" => Self::Exr,
            "png" => Self::Picture(ImageFormat::Png),
            "webp" => Self::Picture(ImageFormat::WebP),
            "bmp" => Self::Picture(ImageFormat::Bmp),
            "jpg" | "jpeg" => Self::Picture(ImageFormat::Jpeg),
            "nc" | "nc4" => Self::Foreign("netCDF"),
            "dt0" | "dt1" | "dt2" => Self::Foreign("DTED"),
            _ => return None,
        })
    }

    /// The format that a file's first bytes announce.
    pub fn of_signature(start: &[u8]) -> Option<Self> {
        use ImageFormat::{Bmp, Jpeg, Png, WebP};
        Some(match start {
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Self::Tiff,
            [0x76, 0x2f, 0x31, 0x01, ..] => Self::Exr,
            [b'C', b'D', b'F', 1 | 2 | 5, ..] => Self::Foreign("netCDF"),
            _ if start.starts_with(b"\x89HDF") => Self::Foreign("netCDF or HDF5"),
            _ if start.starts_with(b"UHL1") => Self::Foreign("DTED"),
            _ if start.starts_with(b"EHFA_HEADER_TAG") => Self::Foreign("ERDAS Imagine"),
            _ if start.starts_with(b"\x93NUMPY") => Self::Npy,
            _ => Self::Picture(
                image::guess_format(start).ok().filter(|found| matches!(found, Png | Bmp | Jpeg | WebP))?,
            ),
        })
    }

    /// The format of a file whose ending says nothing. `has_header` says whether a .hdr file lies beside it.
    pub fn of_content(start: &[u8], has_header: bool) -> Option<Self> {
        Self::of_signature(start).or_else(|| Self::of_text(start)).or(has_header.then_some(Self::BandGrid))
    }

    /// An ESRI grid names its columns and rows at the top, and most lines of an XYZ file hold three numbers or a few more.
    fn of_text(start: &[u8]) -> Option<Self> {
        let text = text::decode(start).0.to_lowercase();
        let lines: Vec<&str> = text.split(['\n', '\r']).filter(|line| !line.trim().is_empty()).collect();
        let has_key =
            |key| lines.iter().take(8).any(|line| line.trim_start_matches([' ', '\t', '"']).starts_with(key));
        if has_key("ncols") && has_key("nrows") {
            return Some(Self::AsciiGrid);
        }
        let is_point = |line: &&&str| {
            let fields = line.split([' ', '\t', ',', ';', '|', '"']);
            (3..=8).contains(&fields.filter(|field| real(field).is_some()).count())
        };
        let points = lines.iter().filter(is_point).count();
        (points >= 4 && 2 * points > lines.len()).then_some(Self::Xyz)
    }
}

/// A way of packing files.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Packing {
    Zip,
    Gzip,
    Tar,
}

impl Packing {
    /// How a file is packed, if it is.
    pub fn of(extension: &str, start: &[u8]) -> Option<Self> {
        const TAR_SIGNATURE_AT: usize = 257;
        match start {
            // Bare samples can start with any signature.
            _ if FileFormat::of_extension(extension).is_some() => None,
            [b'P', b'K', 3, 4, ..] => Some(Self::Zip),
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            _ if start.get(TAR_SIGNATURE_AT..).is_some_and(|rest| rest.starts_with(b"ustar")) => {
                Some(Self::Tar)
            }
            // A browser may unpack a download and leave its name as it was.
            _ if start.is_empty() || FileFormat::of_content(start, false).is_some() => None,
            _ => Self::of_extension(extension),
        }
    }

    fn of_extension(extension: &str) -> Option<Self> {
        match extension {
            "zip" => Some(Self::Zip),
            "gz" | "tgz" => Some(Self::Gzip),
            "tar" => Some(Self::Tar),
            _ => None,
        }
    }
}

/// A file's ending in lower case, without its dot.
pub(crate) fn extension_of(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Whether a file is or may hold RAW, which has no size of its own.
pub(crate) fn may_be_raw(path: &Path) -> bool {
    FileFormat::of_extension(&extension_of(path)).is_none_or(|format| format == FileFormat::Raw)
}

/// Whether a file's name says that it only describes a heightmap.
pub(crate) fn is_sidecar(path: &Path) -> bool {
    SIDECAR_EXTENSIONS.contains(&extension_of(path).as_str())
}

/// Whether a file belongs to a heightmap, by its name or else by its content.
pub(crate) fn is_heightmap_or_sidecar(path: &Path) -> bool {
    let extension = extension_of(path);
    // A pipe would lose the bytes that are looked at.
    let start = || {
        read_up_to(&mut files::open(Some(path).filter(|path| files::is_file(path))?).ok()?, START_BYTES).ok()
    };
    let is_recognised = |start: Vec<u8>| {
        let has_header = files::is_file(&path.with_extension("hdr"));
        FileFormat::of_content(&start, has_header).is_some() || Packing::of(&extension, &start).is_some()
    };
    FileFormat::of_extension(&extension).is_some()
        || Packing::of_extension(&extension).is_some()
        || is_sidecar(path)
        || extension != "toml" && start().is_some_and(is_recognised)
}
