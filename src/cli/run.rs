//! The `run` command.

use super::{
    common::Common,
    output::{print, progress, warn_of},
    report_text::write_report,
    steps::{best_map, generate, search},
};
use crate::{
    error::{Error, Result},
    export::{recording::write_gif, write_json},
    files,
    sites::trace::Trace,
};
use clap::{Args, value_parser};
use std::path::PathBuf;

#[derive(Args)]
pub(super) struct RunOptions {
    #[command(flatten)]
    pub common: Common,
    /// Print one JSON document
    #[arg(long)]
    pub json: bool,
    /// Compute only the cells that the swarm visits, for maps of up to 10⁹ cells a side
    #[arg(long)]
    pub lazy: bool,
    /// Write the search's course as CSV
    #[arg(long, value_name = "FILE")]
    pub trace: Option<PathBuf>,
    /// Record the search as an animated GIF
    #[arg(long, value_name = "FILE.gif", conflicts_with = "lazy")]
    pub record: Option<PathBuf>,
    /// Try this many consecutive seeds, and go on with the one whose starts are best balanced
    #[arg(long, value_name = "N", conflicts_with = "lazy", value_parser = value_parser!(u32).range(1..=100_000))]
    pub best_of: Option<u32>,
}

pub(super) fn run(options: &RunOptions) -> Result<()> {
    let scenario = options.common.scenario()?;
    for output in options.trace.iter().chain(&options.record) {
        options.common.check_output(output, &scenario)?;
        files::check_writable(output)?;
    }
    let (world, known_report) = match options.best_of {
        Some(count) => best_map(&scenario, count).map(|(world, report)| (Some(world), Some(report)))?,
        None if options.lazy => (None, None),
        None => (Some(generate(&scenario, &options.common)?), None),
    };
    let mut trace = Trace::new(&scenario);
    let report = match known_report {
        Some(report) if options.trace.is_none() => report,
        // The search is the same every time, so the best map's can be run again for its trace.
        Some(report) => search(&scenario, world.as_ref(), Some(&mut trace)).map(|_| report)?,
        None => search(&scenario, world.as_ref(), options.trace.is_some().then_some(&mut trace))?,
    };
    warn_of(&report.warnings);
    print(|out| if options.json { write_json(&report, out) } else { write_report(&report, out) })?;
    if let Some(path) = &options.trace {
        files::write(path, |out| trace.write_csv(out))?;
    }
    if let (Some(path), Some(world)) = (&options.record, &world) {
        let _bar = progress(1, "recording");
        files::write(path, |out| write_gif(world, &report, out))?;
    }
    report.shortfall.map_or(Ok(()), |shortfall| Err(Error::Failed(shortfall)))
}
