//! The command line's grammar.

use super::{common::Common, compare::CompareOptions, export::ExportOptions, run::RunOptions};
use clap::{Parser, Subcommand};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  terraswarm --preset archipelago --seed \"misty isles\"
  terraswarm run --set sites.count=4 --set sites.objective=balanced --json
  terraswarm run --lazy --size 1000000 --set swarm.evaluations=60000
  terraswarm export --resolution 1025 --format png,r16,splat,csv --out maps/first
  terraswarm compare --strategies scout,classic --worlds 20
  terraswarm scenario --preset alpine > alpine.toml

Exit status: 0 done, 2 bad input, 1 any other failure, such as sites that fall short of the request.";

/// Generates terrain and resources, and lets a particle swarm find the best places to settle.
///
/// Without a command it opens the window.
#[derive(Parser)]
#[command(name = "terraswarm", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub common: Common,
    /// Run the search, save the window as PNG and exit
    #[arg(long, value_name = "FILE")]
    pub screenshot: Option<PathBuf>,
    /// Pause after this many iterations [default with --screenshot: the whole search]
    #[arg(long, value_name = "N")]
    pub iterations: Option<u64>,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Search without a window, and print the sites
    #[command(
        after_help = "Example:\n  terraswarm run --preset tournament --seed 7 --json --record search.gif"
    )]
    Run(RunOptions),
    /// Write the map and its sites for other tools
    #[command(
        after_help = "Example:\n  terraswarm export --resolution 1009 --format png16,splat,masks,json --out maps --count 5"
    )]
    Export(ExportOptions),
    /// Compare strategies over many worlds, on equal budgets
    #[command(
        after_help = "Example:\n  terraswarm compare --size 512 --strategies scout,classic --worlds 50 --runs 4"
    )]
    Compare(CompareOptions),
    /// Print the whole effective scenario as TOML
    #[command(after_help = "Example:\n  terraswarm scenario --preset alpine --seed 3 > alpine.toml")]
    Scenario(Common),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(terraswarm completions bash)")]
    Completions { shell: clap_complete::Shell },
}
