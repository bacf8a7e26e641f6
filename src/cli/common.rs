//! The options that every command shares, and the scenario that they describe.

use super::output::{tell, warn_of};
use crate::{
    error::{Result, bad_input},
    files, import,
    scenario::{Fitted, GivenKeys, MapSize, Scenario},
};
use clap::{Args, ValueHint, builder::PossibleValuesParser, value_parser};
use std::path::{Path, PathBuf};

/// What may stand between the width and the height of a size.
const TIMES: [char; 3] = ['x', 'X', '×'];

#[derive(Args)]
pub(super) struct Common {
    /// A scenario file, or a link from Copy link. It overrides the preset, and options override it
    #[arg(value_hint = ValueHint::FilePath)]
    scenario: Option<PathBuf>,
    /// Start from an embedded scenario
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = PossibleValuesParser::new(Scenario::preset_names()))]
    preset: Option<String>,
    /// A whole number or any text
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    seed: Option<String>,
    /// The map's size in cells. A heightmap is resampled to it, and N is then its longer side
    #[arg(long, value_name = "N|WxH", allow_negative_numbers = true)]
    pub size: Option<String>,
    /// Take heights from a file, or from adjacent tiles, and fit the scenario to them: hgt, tif, asc, bil, flt, xyz, png, webp, exr, r16, raw, r32, npy, bmp, jpg; also in a zip, tar or gz
    #[arg(long, value_name = "FILE", num_args = 1..)]
    heightmap: Vec<PathBuf>,
    /// Use only this part of the heightmap, in cells from its north-west corner
    #[arg(long, value_name = "X,Y,W,H", allow_hyphen_values = true)]
    crop: Option<String>,
    /// Use only this part of the heightmap, in its own coordinates
    #[arg(long, value_name = "WEST,SOUTH,EAST,NORTH", allow_hyphen_values = true)]
    bounds: Option<String>,
    /// Set any scenario key; `terraswarm scenario` prints them all
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Worker threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

impl Common {
    /// The scenario's file or link. It may follow the files of `--heightmap`, and is then told from them by its name and content.
    fn scenario_argument(&self) -> Option<&PathBuf> {
        let mut after_first = self.heightmap.iter().skip(1);
        self.scenario.as_ref().or_else(|| after_first.find(|path| !import::is_heightmap_or_sidecar(path)))
    }

    /// The link that stands in place of a scenario file. A file may have any name, so one that exists comes first.
    fn link(&self) -> Option<&str> {
        let argument = self.scenario_argument()?;
        let is_meant = |text: &&str| {
            Scenario::is_link(text) || text.starts_with("https://") || text.starts_with("http://")
        };
        argument.to_str().filter(is_meant).filter(|_| !argument.exists())
    }

    pub fn scenario_file(&self) -> Option<&PathBuf> {
        self.scenario_argument().filter(|_| self.link().is_none())
    }

    /// Refuses an output that would replace one of the inputs.
    pub fn check_output(&self, output: &Path, scenario: &Scenario) -> Result<()> {
        files::check_not_input(output, self.scenario_file().map(PathBuf::as_path))?;
        scenario.check_not_heightmap(output)
    }

    /// The scenario of this command. Later sources win: the defaults, the preset, the fit to `--heightmap`, the file and the options.
    pub fn scenario(&self) -> Result<Scenario> {
        let mut scenario =
            self.preset.as_deref().map_or_else(|| Ok(Scenario::default()), Scenario::preset)?;
        let mut given = GivenKeys::default();
        if let Some(link) = self.link() {
            // A link is a whole scenario, as a saved file is, so nothing of the preset is left.
            (scenario, given) = Scenario::read_link(link)?;
        } else if let Some(path) = self.scenario_file() {
            let merged = scenario.apply_file(path)?;
            warn_of(merged.warning.as_slice());
            given = merged.given;
        }
        let is_saved = Scenario::is_saved(&given);
        let given_by_options = self.apply_options(&mut scenario)?;
        let size = self.heightmap_size(&scenario).filter(|_| {
            !given_by_options.contains("heightmap.width") && !given_by_options.contains("heightmap.height")
        });
        if size.is_some() {
            given.remove("heightmap.width");
            given.remove("heightmap.height");
        }
        given.extend(given_by_options);

        // A missing file is reported by whatever needs it.
        if scenario.terrain.heightmap.as_ref().is_some_and(|path| path.is_file()) {
            if !self.heightmap.is_empty() && !is_saved {
                let Fitted { scenario: fitted, note } = scenario.fitted(&given, size)?;
                note.inspect(|note| tell("note", note));
                scenario = fitted;
            } else if let Some(size) = size {
                scenario = scenario.resized(size)?;
            }
        }
        // The scenario may be printed and saved anywhere, so only absolute paths are sure to work.
        scenario.heightmap.tiles.iter_mut().for_each(|tile| *tile = files::resolve(tile));
        scenario.validate()?;
        Ok(scenario)
    }

    /// The size that `--size` asks of a heightmap, once it has been applied to `scenario`.
    fn heightmap_size(&self, scenario: &Scenario) -> Option<MapSize> {
        let size = scenario.map.region().size;
        let has_one_side = !self.size.as_ref()?.contains(TIMES) && size[0] == size[1];
        Some(if has_one_side { MapSize::LongerSide(size[0]) } else { MapSize::Exact(size) })
    }

    /// Applies the options, and gives the keys that they set.
    fn apply_options(&self, scenario: &mut Scenario) -> Result<GivenKeys> {
        if let Some(seed) = &self.seed {
            scenario.seed = seed.as_str().into();
        }
        if !self.heightmap.is_empty() {
            let is_tile =
                |path: &&PathBuf| self.scenario.is_some() || Some(*path) != self.scenario_argument();
            scenario.set_heightmap_files(&self.heightmap.iter().filter(is_tile).cloned().collect::<Vec<_>>());
        }
        let mut given = GivenKeys::default();
        let mut set = |option: &str, key: &str, value: &str| {
            let earlier_share = scenario.swarm.budget_share;
            let keys = scenario.apply_setting(key, value).map_err(|error| error.within(option))?;
            // A share that an earlier option gave stays, even if it happens to be the preset's.
            if given.contains("swarm.budget_share") && keys.has_only_evaluations() {
                scenario.swarm.budget_share = earlier_share;
            }
            given.extend(keys);
            Result::<()>::Ok(())
        };
        if let Some(size) = &self.size {
            let option = format!("--size {size} (N or WxH)");
            let (width, height) = size.split_once(TIMES).unwrap_or((size, size));
            set(&option, "map.width", width)?;
            set(&option, "map.height", height)?;
        }
        if let Some(crop) = &self.crop {
            let option = format!("--crop {crop} (X,Y,W,H)");
            let [x, y, width, height] = four_values(crop, &option)?;
            set(&option, "heightmap.crop_origin", &format!("[{x}, {y}]"))?;
            set(&option, "heightmap.crop_size", &format!("[{width}, {height}]"))?;
        }
        if let Some(bounds) = &self.bounds {
            let option = format!("--bounds {bounds} (WEST,SOUTH,EAST,NORTH)");
            for (side, value) in
                ["west", "south", "east", "north"].into_iter().zip(four_values(bounds, &option)?)
            {
                set(&option, &format!("heightmap.{side}"), value)?;
            }
        }
        for setting in &self.set {
            let (key, value) = setting
                .split_once('=')
                .ok_or_else(|| bad_input!("--set needs KEY=VALUE, not \"{setting}\""))?;
            set("--set", key, value)?;
        }
        // A number of evaluations on the command line also wins over a share that the scenario file gives.
        if given.has_only_evaluations() {
            scenario.swarm.budget_share = 0.0;
        }
        if (self.crop.is_some() || self.bounds.is_some()) && scenario.terrain.heightmap.is_none() {
            return Err(bad_input!(
                "--crop and --bounds choose a part of a heightmap; give one with --heightmap"
            ));
        }
        Ok(given)
    }
}

fn four_values<'a>(text: &'a str, option: &str) -> Result<[&'a str; 4]> {
    let values: Vec<&str> = text.split(',').collect();
    values.try_into().map_err(|_| bad_input!("{option}: it needs four numbers with commas between them"))
}
