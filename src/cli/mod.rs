//! The command line. It is public only for the binary, and is no part of the library's interface.

mod common;
mod compare;
mod export;
mod options;
mod output;
mod report_text;
mod run;
mod signals;
mod steps;

use crate::error::{Error, Result};
use clap::{CommandFactory, Parser};
use common::Common;
use options::{Cli, Command};
use run::RunOptions;
use std::process::ExitCode;

/// Runs the program.
pub fn main() -> ExitCode {
    match execute(Cli::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            output::tell("error", &error);
            ExitCode::from(if matches!(error, Error::Input(_)) { 2 } else { 1 })
        }
    }
}

fn execute(cli: Cli) -> Result<()> {
    signals::exit_cleanly_when_stopped();
    let common = match &cli.command {
        Some(Command::Run(options)) => &options.common,
        Some(Command::Export(options)) => &options.common,
        Some(Command::Compare(options)) => &options.common,
        Some(Command::Scenario(common)) => common,
        Some(Command::Completions { .. }) | None => &cli.common,
    };
    let threads = common.threads.map_or(0, usize::from);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build_global();
    pool.map_err(|error| Error::Failed(format!("cannot start the worker threads: {error}")))?;
    match &cli.command {
        Some(Command::Run(options)) => run::run(options),
        Some(Command::Export(options)) => export::export(options),
        Some(Command::Compare(options)) => compare::compare(options),
        Some(Command::Scenario(common)) => print_scenario(common),
        Some(Command::Completions { shell }) => {
            // The generator panics on a closed pipe, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "terraswarm", &mut script);
            output::print(|out| out.write_all(&script))
        }
        None => window(cli),
    }
}

fn print_scenario(common: &Common) -> Result<()> {
    let mut scenario = common.scenario()?;
    // The text may be saved anywhere, so only an absolute path is sure to work.
    scenario.named_files().into_iter().for_each(|(_, file)| *file = crate::files::resolve(file));
    output::print(|out| out.write_all(scenario.to_toml().as_bytes()))
}

#[cfg(feature = "app")]
fn window(cli: Cli) -> Result<()> {
    use crate::app::launch::{Launch, ScenarioFile, has_display};
    if !has_display() {
        return run_instead(cli, "there is no display (neither DISPLAY nor WAYLAND_DISPLAY is set)");
    }
    // Started bare, the program shows its handsomest preset. With any argument it keeps the defaults,
    // which scripts rely on.
    let is_bare = std::env::args_os().len() == 1;
    let scenario = if is_bare { crate::Scenario::preset("realm")? } else { cli.common.scenario()? };
    if let Some(path) = &cli.screenshot {
        cli.common.check_output(path, &scenario)?;
        crate::files::check_writable(path)?;
    }
    // Generating first lets bad input end in a message and a status, not in an empty window.
    let world = steps::generate(&scenario, &cli.common)?;
    world.check_request(&scenario.sites)?;
    output::warn_of(world.warnings());
    let Cli { common, screenshot, iterations, .. } = cli;
    let file = common
        .scenario_file()
        .cloned()
        .map(|path| ScenarioFile { path, read: Box::new(move || common.scenario()) });
    Launch { world, file, screenshot, iterations }.run()
}

#[cfg(not(feature = "app"))]
fn window(cli: Cli) -> Result<()> {
    run_instead(cli, "this build has no window (the `app` feature is off)")
}

fn run_instead(cli: Cli, reason: &str) -> Result<()> {
    if cli.screenshot.is_some() {
        cli.common.scenario()?;
        return Err(Error::Failed(format!(
            "cannot take a screenshot: {reason}; `export --format png` draws the map without one"
        )));
    }
    output::tell("note", format_args!("{reason}, so here is the result of `terraswarm run`"));
    run::run(&RunOptions {
        common: cli.common,
        json: false,
        lazy: false,
        trace: None,
        record: None,
        best_of: None,
    })
}
