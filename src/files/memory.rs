//! Files that are held in memory, and are read and written by path like those on a disk.
//!
//! In a browser there is no disk, so every path leads here. Elsewhere only the paths in a [`MemoryFolder`] do.

use std::{
    collections::BTreeMap,
    path::{Component, Path, PathBuf},
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicU64, Ordering},
    },
    time::{Duration, SystemTime},
};

/// How the name of every [`MemoryFolder`] starts.
const FOLDER_PREFIX: &str = "<memory ";

static FILES: Mutex<BTreeMap<PathBuf, MemoryFile>> = Mutex::new(BTreeMap::new());

struct MemoryFile {
    bytes: Arc<[u8]>,
    /// A number that no other content has had.
    version: u64,
}

/// A folder that exists only in memory, for scenarios and heightmaps that you have as bytes.
///
/// Its paths work wherever this library reads a file, until it is dropped. A scenario in it finds its
/// heightmap there by the file's name alone, and a heightmap finds its sidecars, such as `.hdr` and `.prj`.
/// A [`World`](crate::World) outlives the folder, but cannot be regenerated without it.
///
/// ```
/// use terraswarm::{MemoryFolder, Scenario, World};
///
/// let folder = MemoryFolder::new();
/// folder.add("hill.asc", *b"ncols 3 nrows 2 xllcorner 0 yllcorner 0 cellsize 1\n 1 5 2\n 2 9 3");
/// let path = folder.add("hill.toml", *b"terrain = { heightmap = 'maps/hill.asc', water_level = 0 }");
/// let world = World::generate(&Scenario::load(path)?)?;
/// assert_eq!(world.region().size(), [3, 2]);
/// # Ok::<(), terraswarm::Error>(())
/// ```
#[derive(Debug)]
pub struct MemoryFolder(PathBuf);

impl MemoryFolder {
    /// An empty folder.
    pub fn new() -> Self {
        Self(format!("{FOLDER_PREFIX}{}>", next_number()).into())
    }

    /// Adds a file, or replaces the one of that name, and returns its path. Any folders in `name` are left out.
    pub fn add(&self, name: &str, bytes: impl Into<Arc<[u8]>>) -> PathBuf {
        let path = self.0.join(file_name(name.as_ref()));
        put(&path, bytes);
        path
    }
}

impl Default for MemoryFolder {
    fn default() -> Self {
        Self::new()
    }
}

impl Drop for MemoryFolder {
    fn drop(&mut self) {
        let paths: Vec<_> = files().keys().filter(|path| path.starts_with(&self.0)).cloned().collect();
        paths.iter().for_each(|path| remove(path));
    }
}

/// Whether a path leads to memory, and not to the disk.
pub(super) fn holds(path: &Path) -> bool {
    let has_no_disk = cfg!(all(target_family = "wasm", target_os = "unknown"));
    has_no_disk || path.as_os_str().as_encoded_bytes().starts_with(FOLDER_PREFIX.as_bytes())
}

pub(crate) fn put(path: &Path, bytes: impl Into<Arc<[u8]>>) {
    let file = MemoryFile { bytes: bytes.into(), version: next_number() };
    files().insert(resolve(path), file);
}

pub(crate) fn get(path: &Path) -> Option<Arc<[u8]>> {
    files().get(&resolve(path)).map(|file| file.bytes.clone())
}

pub(crate) fn remove(path: &Path) {
    files().remove(&resolve(path));
}

/// A time that changes whenever the file does. It is made up, because the standard library has no clock in a browser.
pub(super) fn modified(path: &Path) -> Option<SystemTime> {
    files().get(&resolve(path)).map(|file| SystemTime::UNIX_EPOCH + Duration::from_secs(file.version))
}

/// The one spelling under which a file is kept.
pub(super) fn resolve(path: &Path) -> PathBuf {
    path.components().filter(|part| *part != Component::CurDir).collect()
}

/// The last part of a path, which may have been written on any system.
pub(super) fn file_name(path: &Path) -> PathBuf {
    path.to_string_lossy().rsplit(['/', '\\']).next().unwrap_or_default().into()
}

fn files() -> MutexGuard<'static, BTreeMap<PathBuf, MemoryFile>> {
    FILES.lock().unwrap_or_else(PoisonError::into_inner)
}

fn next_number() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}
