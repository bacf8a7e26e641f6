//! Where a path leads.

use super::memory;
use std::{
    ffi::OsStr,
    path::{Path, PathBuf},
};

/// A longer chain of links is taken for a loop, as Linux takes it.
const MAX_LINKS: usize = 40;

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Where a `file` is that the `document` names. Files in memory were picked without their folders.
pub(crate) fn named_in(document: &Path, file: &Path) -> PathBuf {
    let file = if memory::holds(document) { &memory::file_name(file) } else { file };
    resolve(&folder_of(document).join(file))
}

/// How a `document` should name a `file`: relative if they share more than the root, so they can move together.
pub(crate) fn seen_from(document: &Path, file: &Path) -> PathBuf {
    if memory::holds(file) {
        return memory::file_name(file);
    }
    let folder = resolve(folder_of(document));
    let file = resolve(file);
    let Some(shared) = folder.ancestors().find(|above| above.parent().is_some() && file.starts_with(above))
    else {
        return file;
    };
    let depth = shared.components().count();
    let climb = folder.iter().skip(depth).map(|_| OsStr::new(".."));
    // Forward slashes work on every system.
    climb.chain(file.iter().skip(depth)).collect::<Vec<_>>().join(OsStr::new("/")).into()
}

/// An absolute path with links followed, even to where nothing exists yet.
pub(crate) fn resolve(path: &Path) -> PathBuf {
    if memory::holds(path) {
        return memory::resolve(path);
    }
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        // The longest start of the path that exists is made absolute. If it is a link that leads
        // nowhere yet, it is replaced by its target, and the result is looked at again.
        let split = path.ancestors().find_map(|above| {
            let place = if above.as_os_str().is_empty() { Path::new(".") } else { above };
            let dangling = || place.read_link().map(|target| (folder_of(place).join(target), false));
            let (head, is_real) =
                place.canonicalize().map(|real| (real, true)).or_else(|_| dangling()).ok()?;
            Some((head.components().chain(path.strip_prefix(above).ok()?.components()).collect(), is_real))
        });
        match split {
            Some((real, true)) => return as_people_write(real),
            Some((further, false)) => path = further,
            None => break,
        }
    }
    path
}

/// Drops the `\\?\` that `canonicalize` adds on Windows. It means nothing to a reader, and allows no `/`.
fn as_people_write(path: PathBuf) -> PathBuf {
    match path.to_str().and_then(|text| text.strip_prefix(r"\\?\")) {
        Some(rest) if rest.starts_with(r"UNC\") => format!(r"\{}", &rest[3..]).into(),
        Some(rest) if rest.get(1..2) == Some(":") => rest.into(),
        _ => path,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_paths_lose_their_verbatim_prefix() {
        for (canonical, plain) in [
            (r"\\?\C:\maps\alps.tif", r"C:\maps\alps.tif"),
            (r"\\?\UNC\server\share\alps.tif", r"\\server\share\alps.tif"),
            // A volume without a letter has no other name.
            (r"\\?\Volume{1}\alps.tif", r"\\?\Volume{1}\alps.tif"),
            ("/maps/alps.tif", "/maps/alps.tif"),
        ] {
            assert_eq!(as_people_write(canonical.into()), Path::new(plain));
        }
    }
}
