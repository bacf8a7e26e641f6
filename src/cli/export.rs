//! The `export` command.

use super::{
    common::Common,
    output::{print, progress, warn_of},
    steps::{best_map, generate, search},
};
use crate::{
    error::{Error, Result},
    export::{Export, Format, Resolution, scenario_file},
    grid::check_size,
    scenario::Scenario,
    sites::{Report, best_of::check_comparable},
    world::World,
};
use clap::{
    Args, ValueHint,
    builder::{PossibleValuesParser, TypedValueParser},
    value_parser,
};
use std::{collections::HashSet, path::PathBuf};

#[derive(Args)]
pub(super) struct ExportOptions {
    #[command(flatten)]
    pub common: Common,
    /// What to write, separated by commas
    #[arg(long, value_name = "F", required = true, value_delimiter = ',', ignore_case = true,
        value_parser = PossibleValuesParser::new(Format::NAMES).try_map(|name| name.parse::<Format>()))]
    pub format: Vec<Format>,
    /// The folder to write to
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub out: PathBuf,
    /// The same map at another pixel size, in png16, r16, masks, splat and weights
    #[arg(long, value_name = "N|WxH", allow_negative_numbers = true, value_parser = str::parse::<Resolution>)]
    pub resolution: Option<Resolution>,
    /// Write this many consecutive seeds, into the folders 001, 002, …
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=100_000))]
    pub count: Option<u32>,
    /// Try this many consecutive seeds, and go on with the one whose starts are best balanced
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=100_000))]
    pub best_of: Option<u32>,
    /// Replace existing files
    #[arg(long)]
    pub force: bool,
}

impl ExportOptions {
    /// The export of the map with this index, from 0.
    fn export(&self, index: u32) -> Export {
        let folder = match self.count {
            Some(count) => {
                self.out.join(format!("{:0digits$}", index + 1, digits = count.to_string().len().max(3)))
            }
            None => self.out.clone(),
        };
        Export::new(folder, &self.format).force(self.force).with_resolution(self.resolution)
    }

    /// Refuses to begin if any file could not be written, or would replace an input.
    fn check_paths(&self, scenario: &Scenario) -> Result<()> {
        for index in 0..self.count.unwrap_or(1) {
            let paths = self.export(index).check(scenario)?;
            // A scenario under that name is backed up.
            let mut others =
                paths.iter().filter(|path| !path.ends_with(scenario_file::NAME) && path.exists());
            others.try_for_each(|path| self.common.check_output(path, scenario))?;
        }
        Ok(())
    }

    fn searched_map(&self, scenario: &Scenario) -> Result<(World, Report)> {
        if let Some(count) = self.best_of {
            return best_map(scenario, count);
        }
        let world = generate(scenario, &self.common)?;
        let report = search(scenario, Some(&world), None)?;
        Ok((world, report))
    }
}

pub(super) fn export(options: &ExportOptions) -> Result<()> {
    let first = options.common.scenario()?;
    options.check_paths(&first)?;
    let count = options.count.unwrap_or(1);
    if options.best_of.is_some() {
        check_comparable(&first)?;
    }
    if count > 1 {
        check_any_seed_can_work(&first)?;
    }
    let mut faults = Vec::new();
    let mut warnings_told = HashSet::new();
    for index in 0..count {
        // With `--best-of`, each map chooses among seeds of its own.
        let seed = first.seed.after(u64::from(index) * u64::from(options.best_of.unwrap_or(1)));
        let (world, report) = match options.searched_map(&Scenario { seed: seed.clone(), ..first.clone() }) {
            Ok(found) => found,
            // This seed has no land, or none under a pin. The others may have.
            Err(Error::Input(reason)) if count > 1 => {
                faults.push(format!("seed {seed} is skipped: {reason}"));
                continue;
            }
            Err(error) => return Err(error),
        };
        warn_of(&report.warnings);
        let export = options.export(index);
        let bar = progress(export.check(world.scenario())?.len() as u64, "writing");
        let (paths, mut warnings) = export.write_observed(&world, &report, |name| {
            bar.set_message(name.to_owned());
            bar.inc(1);
        })?;
        drop(bar);
        warnings.retain(|warning| warnings_told.insert(warning.clone()));
        warn_of(&warnings);
        print(|out| paths.iter().try_for_each(|path| writeln!(out, "{}", path.display())))?;
        let seed = &world.scenario().seed;
        faults.extend(
            report
                .shortfall
                .map(|shortfall| if count > 1 { format!("seed {seed}: {shortfall}") } else { shortfall }),
        );
    }
    if faults.is_empty() { Ok(()) } else { Err(Error::Failed(faults.join("\n"))) }
}

/// Refuses what is bad input whatever the seed, so that it is not reported once for each.
fn check_any_seed_can_work(scenario: &Scenario) -> Result<()> {
    // A heightmap decides the land and its size, and the seed only the resources.
    if scenario.terrain.heightmap.is_some() {
        return World::generate(scenario)?.check_request(&scenario.sites);
    }
    check_size(&scenario.map.region().size).map_err(|error| error.within("map.width and map.height"))?;
    scenario.map.twins().check_shape()?;
    scenario.check_request_on_any_seed()
}
