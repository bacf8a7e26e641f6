//! Scenarios in files.

use super::{Scenario, given::GivenKeys};
use crate::{
    error::{Error, Result, bad_input},
    files::{self, text},
    schema::{Field, Slot, join_key},
};
use std::{
    fmt::Display,
    path::{Path, PathBuf},
};

const MAX_FILE_BYTES: usize = 1 << 20;
/// This holds the most strokes and points that a scenario can have, however long their numbers are.
pub(super) const MAX_PAINTED_FILE_BYTES: usize = 8 << 20;

/// What came of merging a file into a scenario.
pub(crate) struct MergedFile {
    pub given: GivenKeys,
    pub warning: Option<String>,
}

impl Scenario {
    /// Reads a scenario file over the defaults. One that you have as bytes goes in a [`MemoryFolder`](crate::MemoryFolder).
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let mut scenario = Self::default();
        scenario.merge_file(path.as_ref())?;
        Ok(scenario)
    }

    /// Writes the whole scenario, replacing the file in one step.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let text = self.text_at(path.as_ref())?;
        files::write(path.as_ref(), |out| out.write_all(text.as_bytes()))
    }

    /// Overrides the settings that a file gives, and returns any warning about it.
    pub(crate) fn merge_file(&mut self, path: &Path) -> Result<Option<String>> {
        self.apply_file(path).map(|merged| merged.warning)
    }

    /// Like [`Self::merge_file`], for a file whose `bytes` have been read already.
    #[cfg(feature = "app")]
    pub(crate) fn merge_contents(&mut self, path: &Path, bytes: &[u8]) -> Result<Option<String>> {
        self.apply_contents(path, bytes).map(|merged| merged.warning)
    }

    /// Like [`Self::merge_file`], and also says which keys the file gave.
    pub(crate) fn apply_file(&mut self, path: &Path) -> Result<MergedFile> {
        self.apply_contents(path, &files::read(path, MAX_PAINTED_FILE_BYTES)?)
    }

    fn apply_contents(&mut self, path: &Path, bytes: &[u8]) -> Result<MergedFile> {
        check_length(bytes, &path.display())?;
        let MergedFile { given, warning } =
            self.apply_bytes(bytes).map_err(|error| error.within(path.display()))?;
        // Only a path that the file itself gives is relative to the file.
        for (_, file) in self.named_files().into_iter().filter(|(key, _)| given.contains(key)) {
            *file = files::named_in(path, file);
        }
        Ok(MergedFile { given, warning: warning.map(|warning| format!("{}: {warning}", path.display())) })
    }

    /// A legacy encoding can only be guessed, so the guess is named. Windows-1252 comes first,
    /// because a text seed that was once read that way must keep its world.
    pub(super) fn apply_bytes(&mut self, bytes: &[u8]) -> Result<MergedFile> {
        let mut apply = |text: &str| self.apply_toml(&text.replace("\r\n", "\n").replace('\r', "\n"));
        let (text, is_guess) = text::decode(bytes);
        if !is_guess {
            return Ok(MergedFile { given: apply(&text)?, warning: None });
        }
        let likely = text::likely_encoding(bytes);
        let doubt = format!("it is not UTF-8, and looks like {}", likely.name());
        let (given, read_as) = match apply(&text) {
            Ok(given) => (given, "Windows-1252"),
            Err(_) => apply(&likely.decode(bytes).0)
                .map(|given| (given, likely.name()))
                .map_err(|error| bad_input!("{error}. Besides, {doubt}; save it as UTF-8"))?,
        };
        let warning = format!(
            "{doubt}. It was read as {read_as}; if that is wrong, a text seed gives another world. Save it as UTF-8"
        );
        Ok(MergedFile { given, warning: Some(warning) })
    }

    /// Every path among the settings, after its key.
    pub(crate) fn named_files(&mut self) -> Vec<(String, &mut PathBuf)> {
        paths_in(self.fields(), "")
    }

    /// The text of this scenario as a file at `path`.
    pub(crate) fn text_at(&self, path: &Path) -> Result<String> {
        // An invalid scenario would be saved, and then refuse to open.
        self.validate()?;
        let mut moved = self.clone();
        for (_, file) in moved.named_files() {
            *file = files::seen_from(path, file);
            if file.to_str().is_none() {
                return Err(Error::Failed(format!(
                    "cannot save the path {}, which is not Unicode",
                    file.display()
                )));
            }
        }
        let text = moved.to_toml();
        check_length(text.as_bytes(), &path.display()).map(|()| text)
    }
}

fn paths_in<'a>(fields: Vec<Field<'a>>, table: &str) -> Vec<(String, &'a mut PathBuf)> {
    let mut found = Vec::new();
    for field in fields {
        let key = join_key(table, field.key);
        match field.slot {
            Slot::Path(Some(path)) => found.push((key, path)),
            Slot::Paths(paths) => found.extend(paths.iter_mut().map(|path| (key.clone(), path))),
            Slot::Table(inner) => found.extend(paths_in(inner, &key)),
            _ => {}
        }
    }
    found
}

/// `label` is what the message calls the file or link.
pub(super) fn check_length(bytes: &[u8], label: &dyn Display) -> Result<()> {
    let has_strokes = || text::decode(bytes).0.to_ascii_lowercase().contains("strokes");
    if bytes.len() <= MAX_FILE_BYTES || bytes.len() <= MAX_PAINTED_FILE_BYTES && has_strokes() {
        return Ok(());
    }
    Err(bad_input!("{label} is past the limit of 1 MiB for a scenario file, or 8 MiB with strokes"))
}
