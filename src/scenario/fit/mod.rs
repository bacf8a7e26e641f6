//! Chooses the scenario keys that suit a heightmap, when the user opens it. A saved scenario holds
//! them, so the rules of thumb here can change without changing anyone's world.

mod fitter;
mod keys;
mod land;
mod size;
#[cfg(test)]
mod tests;

pub(crate) use size::MapSize;

use super::{GivenKeys, Scenario};
use crate::{
    error::Result,
    files,
    import::{self, Mosaic, Reading, Sources},
    terrain::elevation::{Encoding, HeightmapSettings},
};
use fitter::Fitter;
use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};

/// A scenario with the keys that were chosen for its heightmap.
pub(crate) struct Fitted {
    pub scenario: Scenario,
    /// One line on what the file holds and what was chosen, if anything was.
    pub note: Option<String>,
}

impl Scenario {
    /// The heightmap and its further tiles.
    pub(crate) fn heightmap_files(&self) -> Vec<PathBuf> {
        let tiles = self.heightmap.tiles.iter().filter(|_| self.terrain.heightmap.is_some());
        self.terrain.heightmap.iter().chain(tiles).cloned().collect()
    }

    /// Refuses to write over one of the heightmap's files.
    pub(crate) fn check_not_heightmap(&self, output: &Path) -> Result<()> {
        self.heightmap_files().iter().try_for_each(|file| files::check_not_input(output, Some(file)))
    }

    /// Takes heights from these files. Sidecars that were picked along with them, and repeats, are left out.
    pub(crate) fn set_heightmap_files(&mut self, paths: &[PathBuf]) {
        let has_heightmap = !paths.iter().all(|path| import::is_sidecar(path));
        let mut seen = HashSet::new();
        let mut files =
            paths.iter().filter(|path| !(has_heightmap && import::is_sidecar(path)) && seen.insert(*path));
        self.terrain.heightmap = files.next().cloned();
        self.heightmap.tiles = files.cloned().collect();
    }

    /// Whether `given` are the keys of a saved scenario, which is never fitted again.
    pub(crate) fn is_saved(given: &GivenKeys) -> bool {
        keys::are_of_a_saved_scenario(given)
    }

    /// This scenario with the keys that suit its heightmap, apart from those that were `given`.
    pub(crate) fn fitted(&self, given: &GivenKeys, size: Option<MapSize>) -> Result<Fitted> {
        let mut fitter = Fitter::new(self, given);
        let sources = Sources::open(&self.heightmap_files(), fitter.fullest_settings().rules)?;
        let mut mosaic = fitter.choose_format(&sources)?;
        fitter.choose_square_cells(&mosaic)?;
        fitter.choose_size(&mosaic, size)?;
        fitter.choose_symmetry(&mosaic)?;
        // A file has a coast of its own.
        fitter.choose("terrain.land_share", "none")?;
        if mosaic.is_colour() {
            mosaic = fitter.choose_encoding(mosaic, &sources)?;
        }
        if mosaic.has_unit() && !self.heightmap.has_mapping() {
            fitter.choose_land(&mosaic)?;
        } else if !mosaic.is_colour() {
            // Nothing more is chosen, but a damaged file must be refused before it replaces a good one.
            Reading::new(&mosaic, &fitter.scenario.heightmap)?;
        }
        Ok(Fitted { note: fitter.note(), scenario: fitter.scenario })
    }

    /// This scenario with its heightmap resampled to `size`, and no other key changed.
    pub(crate) fn resized(&self, size: MapSize) -> Result<Self> {
        let nothing = GivenKeys::default();
        let mut fitter = Fitter::new(self, &nothing);
        let sources = Sources::open(&self.heightmap_files(), self.heightmap.rules)?;
        let mosaic = Mosaic::new(&sources, &self.heightmap, Some(self.map.region().size))?;
        fitter.choose_size(&mosaic, Some(size))?;
        Ok(fitter.scenario)
    }

    /// This scenario fitted to other files, as the window opens them. Keys that were set by hand
    /// stay, unless they were set for an earlier heightmap.
    #[cfg(any(feature = "app", test))]
    pub(crate) fn fitted_to_files(&self, paths: &[PathBuf]) -> Result<Fitted> {
        let mut next = keys::without_earlier_fit(self)?;
        next.set_heightmap_files(&paths.iter().map(|path| files::resolve(path)).collect::<Vec<_>>());
        next.fitted(&keys::set_by_hand(&next)?, None)
    }
}

#[cfg(any(feature = "app", test))]
impl Fitted {
    /// Gives the files and the fitted keys to a scenario, which may have been edited while they were read.
    pub fn apply_to(&self, scenario: &mut Scenario) -> Result<()> {
        keys::copy_fitted(&self.scenario, scenario)?;
        scenario.terrain.heightmap = self.scenario.terrain.heightmap.clone();
        scenario.sites.pinned.clear();
        Ok(())
    }
}

impl Fitter<'_> {
    /// The settings that use all that a file says about itself, as far as the user's own keys allow.
    fn fullest_settings(&self) -> HeightmapSettings {
        let mut settings = self.scenario.heightmap.clone();
        settings.metadata |= !self.given.contains("heightmap.metadata");
        if !self.given.contains("heightmap.rules") {
            settings.rules = 2;
        }
        settings
    }

    /// Chooses the keys that read the files' headers as their makers meant them.
    fn choose_format(&mut self, sources: &Sources) -> Result<Mosaic> {
        let open = |fitter: &Self| {
            Mosaic::new(sources, &fitter.fullest_settings(), Some(fitter.scenario.map.region().size))
        };
        let mut mosaic = open(self)?;
        if mosaic.looks_8_bit() {
            self.choose("heightmap.eight_bit", true)?;
            mosaic = open(self)?;
        }
        self.choose_keys_that_matter(&mosaic)?;
        if mosaic.tile_count() > 1 {
            self.findings.push(format!("{} tiles", mosaic.tile_count()));
        }
        Ok(mosaic)
    }

    fn choose_keys_that_matter(&mut self, mosaic: &Mosaic) -> Result<()> {
        if mosaic.depends_on_metadata() {
            self.choose("heightmap.metadata", true)?;
        }
        if mosaic.depends_on_rules {
            self.choose("heightmap.rules", 2)?;
        }
        Ok(())
    }

    /// Chooses how a picture's colours are read, and gives the mosaic as it is under that encoding.
    fn choose_encoding(&mut self, mut mosaic: Mosaic, sources: &Sources) -> Result<Mosaic> {
        if let Some(encoding) = Reading::new(&mosaic, &self.scenario.heightmap)?.likely_encoding {
            self.choose("heightmap.encoding", encoding)?;
            mosaic = Mosaic::new(sources, &self.fullest_settings(), None)?;
            self.choose_keys_that_matter(&mosaic)?;
        }
        let finding = match self.scenario.heightmap.encoding {
            Encoding::Grey => return Ok(mosaic),
            Encoding::TerrainRgb => "a Terrain-RGB tile",
            Encoding::Terrarium => "a Terrarium tile",
            Encoding::Gsi => "a tile of Japan's GSI",
        };
        self.findings.push(finding.to_owned());
        Ok(mosaic)
    }
}
