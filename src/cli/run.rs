//! The `run` command.

use super::{
    common::Common,
    output::{print, progress},
    report_text::write_report,
    steps::{generate, search},
};
use crate::{
    error::{Error, Result},
    export::{recording::write_gif, write_json},
    files,
    sites::trace::Trace,
};
use clap::Args;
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
}

pub(super) fn run(options: &RunOptions) -> Result<()> {
    let scenario = options.common.scenario()?;
    for output in options.trace.iter().chain(&options.record) {
        options.common.check_output(output, &scenario)?;
        files::check_writable(output)?;
    }
    let world = (!options.lazy).then(|| generate(&scenario, &options.common)).transpose()?;
    let mut trace = Trace::default();
    let report = search(&scenario, world.as_ref(), options.trace.is_some().then_some(&mut trace))?;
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
