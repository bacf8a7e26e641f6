//! The `export` command.

use super::{
    common::Common,
    output::{print, progress, warn_of},
    steps::{generate, search},
};
use crate::{
    error::{Error, Result},
    export::{Export, Format, Resolution, scenario_file},
    scenario::Scenario,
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
    /// Replace existing files
    #[arg(long)]
    pub force: bool,
}

pub(super) fn export(options: &ExportOptions) -> Result<()> {
    let first = options.common.scenario()?;
    let count = options.count.unwrap_or(1);
    let export = |index: u32| {
        let digits = count.to_string().len().max(3);
        let folder = if options.count.is_some() {
            options.out.join(format!("{:0digits$}", index + 1))
        } else {
            options.out.clone()
        };
        Export::new(folder, &options.format).force(options.force).with_resolution(options.resolution)
    };
    for index in 0..count {
        let paths = export(index).check(&first)?;
        // A scenario under that name is backed up.
        let mut others = paths.iter().filter(|path| !path.ends_with(scenario_file::NAME) && path.exists());
        others.try_for_each(|path| options.common.check_output(path, &first))?;
    }
    let (mut shortfalls, mut told) = (Vec::new(), HashSet::new());
    for index in 0..count {
        let scenario = Scenario { seed: first.seed.after(index.into()), ..first.clone() };
        let named =
            |message: String| if count > 1 { format!("seed {}: {message}", scenario.seed) } else { message };
        let world =
            generate(&scenario, &options.common).map_err(|error| Error::Input(named(error.to_string())))?;
        let report = search(&scenario, Some(&world), None)?;
        let export = export(index);
        let bar = progress(export.check(&scenario)?.len() as u64, "writing");
        let (paths, mut warnings) = export.write_observed(&world, &report, |name| {
            bar.set_message(name.to_owned());
            bar.inc(1);
        })?;
        drop(bar);
        warnings.retain(|warning| told.insert(warning.clone()));
        warn_of(&warnings);
        print(|out| paths.iter().try_for_each(|path| writeln!(out, "{}", path.display())))?;
        shortfalls.extend(report.shortfall.map(named));
    }
    if shortfalls.is_empty() { Ok(()) } else { Err(Error::Failed(shortfalls.join("\n"))) }
}
