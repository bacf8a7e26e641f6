//! The `compare` command.

use super::{
    common::Common,
    output::{print, progress, warn_of},
};
use crate::{
    error::Result,
    export::write_json,
    sites::{self, compare::Comparison},
    swarm::Strategy,
};
use clap::{
    Args,
    builder::{PossibleValuesParser, TypedValueParser},
    value_parser,
};
use std::io::{self, Write};

#[derive(Args)]
pub(super) struct CompareOptions {
    #[command(flatten)]
    pub common: Common,
    /// The strategies, separated by commas [default: all]
    #[arg(long, value_name = "A,B", value_delimiter = ',', ignore_case = true,
        value_parser = PossibleValuesParser::new(Strategy::NAMES).try_map(|name| name.parse::<Strategy>()))]
    pub strategies: Vec<Strategy>,
    /// How many worlds, counting up from the seed
    #[arg(long, value_name = "N", default_value_t = 20, value_parser = value_parser!(u32).range(1..=10_000))]
    pub worlds: u32,
    /// How many swarm seeds on each world
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = value_parser!(u32).range(1..=1000))]
    pub runs: u32,
    /// Print one JSON document
    #[arg(long)]
    pub json: bool,
}

pub(super) fn compare(options: &CompareOptions) -> Result<()> {
    let scenario = options.common.scenario()?;
    let strategies = if options.strategies.is_empty() { Strategy::ALL } else { &options.strategies };
    let bar = progress(u64::from(options.worlds * options.runs) * strategies.len() as u64, "comparing");
    let comparison =
        sites::compare::compare(&scenario, strategies, options.worlds, options.runs, || bar.inc(1))?;
    drop(bar);
    warn_of(&comparison.warnings);
    print(|out| if options.json { write_json(&comparison, out) } else { write_comparison(&comparison, out) })
}

fn write_comparison(comparison: &Comparison, out: &mut dyn Write) -> io::Result<()> {
    let Comparison { worlds, runs, evaluations, .. } = comparison;
    writeln!(out, "{worlds} worlds × {runs} runs, {evaluations} look-ups each\n")?;
    writeln!(out, "strategy  hit the optimum  mean share of it  median look-ups of a hit")?;
    for standing in &comparison.strategies {
        let share = standing.mean_share.map_or("-".to_owned(), |share| format!("{:.1}%", 100.0 * share));
        let median = standing.median_evaluations.map_or("-".to_owned(), |count| count.to_string());
        writeln!(
            out,
            "{:<8}  {:>14.1}%  {share:>16}  {median:>24}",
            standing.strategy,
            100.0 * standing.hit_rate
        )?;
    }
    Ok(())
}
