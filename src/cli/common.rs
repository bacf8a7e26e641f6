//! The options that every command shares, and the scenario that they describe.

use super::output::{tell, warn_of};
use crate::{
    error::{Result, bad_input},
    files,
    import::{self, Fitted, Given},
    scenario::Scenario,
};
use clap::{Args, ValueHint, builder::PossibleValuesParser, value_parser};
use std::path::{Path, PathBuf};

#[derive(Args)]
pub(super) struct Common {
    /// A scenario file. It overrides the preset, and options override it
    #[arg(value_hint = ValueHint::FilePath)]
    pub scenario: Option<PathBuf>,
    /// Start from an embedded scenario
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = PossibleValuesParser::new(Scenario::preset_names()))]
    preset: Option<String>,
    /// A whole number or any text
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    seed: Option<String>,
    /// The map's size in cells
    #[arg(long, value_name = "N|WxH", allow_negative_numbers = true)]
    pub size: Option<String>,
    /// Take heights from a file, and fit the scenario to it: hgt, tif, asc, bil, flt, xyz, png, r16, raw, r32, npy, bmp, jpg; also in a zip or gz
    #[arg(long, value_name = "FILE")]
    heightmap: Option<PathBuf>,
    /// Set any scenario key; `terraswarm scenario` prints them all
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Worker threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

impl Common {
    pub fn check_output(&self, output: &Path, scenario: &Scenario) -> Result<()> {
        files::check_not_input(output, self.scenario.as_deref())?;
        files::check_not_input(output, scenario.terrain.heightmap.as_deref())
    }

    /// Defaults, then the preset, then what suits `--heightmap`, then the file, then the options.
    pub fn scenario(&self) -> Result<Scenario> {
        let preset = self.preset.as_deref().map_or_else(|| Ok(Scenario::default()), Scenario::preset)?;
        let mut scenario = preset.clone();
        if let Some(path) = &self.scenario {
            warn_of(scenario.merge_file(path)?.as_slice());
        }
        self.apply_options(&mut scenario)?;
        // A missing file is reported by whatever needs it.
        if let Some(path) =
            scenario.terrain.heightmap.as_ref().filter(|path| self.heightmap.is_some() && path.is_file())
        {
            let given = Given::by_edits(&preset, &scenario, |other| {
                // A pipe cannot be read again.
                if let Some(path) = self.scenario.as_ref().filter(|path| path.is_file()) {
                    other.merge_file(path)?;
                }
                self.apply_options(other)
            })?;
            if self.scenario.is_none() || !given.is_whole_scenario() {
                let Fitted { scenario: fitted, note } = import::fit(path, &scenario, &given)?;
                note.inspect(|note| tell("note", note));
                scenario = fitted;
            }
        }
        scenario.validate()?;
        Ok(scenario)
    }

    fn apply_options(&self, scenario: &mut Scenario) -> Result<()> {
        if let Some(seed) = &self.seed {
            scenario.seed = seed.as_str().into();
        }
        if let Some(size) = &self.size {
            let (width, height) = size.split_once(['x', 'X', '×']).unwrap_or((size, size));
            for (key, side) in [("map.width", width), ("map.height", height)] {
                scenario
                    .set(key, side)
                    .map_err(|error| error.within(format_args!("--size {size} (N or WxH)")))?;
            }
        }
        if let Some(path) = &self.heightmap {
            scenario.terrain.heightmap = Some(path.clone());
        }
        // Whoever asks for a number of look-ups means it, whatever share the preset has.
        if self.set.iter().any(|setting| setting.trim_start().starts_with("swarm.evaluations")) {
            scenario.swarm.budget_share = 0.0;
        }
        for setting in &self.set {
            let (key, value) = setting
                .split_once('=')
                .ok_or_else(|| bad_input!("--set needs KEY=VALUE, not \"{setting}\""))?;
            scenario.set(key, value).map_err(|error| error.within("--set"))?;
        }
        Ok(())
    }
}
