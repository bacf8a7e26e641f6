//! The `compare` command.

use super::{
    common::Common,
    output::{print, progress, warn_of},
};
use crate::{
    error::{Result, bad_input},
    export::{recording::write_race_gif, write_json},
    files,
    scenario::Scenario,
    sites::{
        self,
        compare::Comparison,
        race::{Contender, HIT_ERROR, MAX_CONTENDERS},
    },
    swarm::{Strategy, SwarmSettings},
};
use clap::{
    Args,
    builder::{PossibleValuesParser, TypedValueParser},
    value_parser,
};
use std::{
    io::{self, Write},
    path::PathBuf,
};

/// The strategies that are compared on land, unless others are named.
const ON_LAND: [Strategy; 4] = [Strategy::Scout, Strategy::Classic, Strategy::Discrete, Strategy::Random];
/// The strategies that are compared on a test function, unless others are named.
const ON_FUNCTIONS: [Strategy; 4] =
    [Strategy::Scout, Strategy::Classic, Strategy::Random, Strategy::Adaptive];

#[derive(Args)]
pub(super) struct CompareOptions {
    #[command(flatten)]
    pub common: Common,
    /// The strategies, separated by commas [default: the four that suit the landscape]
    #[arg(long, value_name = "A,B", value_delimiter = ',', ignore_case = true,
        value_parser = PossibleValuesParser::new(Strategy::NAMES).try_map(|name| name.parse::<Strategy>()))]
    pub strategies: Vec<Strategy>,
    /// A swarm with settings of its own, such as "ring: strategy=classic, topology=ring". May be repeated
    #[arg(long = "contender", value_name = "[LABEL:] KEY=VALUE,…")]
    pub contenders: Vec<String>,
    /// How many worlds, counting up from the seed [default: 20, or 1 with a test function]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=10_000))]
    pub worlds: Option<u32>,
    /// How many swarm seeds on each world [default: 5, or 100 with a test function]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=1000))]
    pub runs: Option<u32>,
    /// Print one JSON document
    #[arg(long)]
    pub json: bool,
    /// Record the first race as an animated GIF, with up to four swarms side by side
    #[arg(long, value_name = "FILE.gif")]
    pub record: Option<PathBuf>,
}

impl CompareOptions {
    /// The named strategies, and then the contenders with settings of their own.
    fn contenders(&self, scenario: &Scenario) -> Result<Vec<Contender>> {
        let strategies = match scenario.function() {
            _ if !self.strategies.is_empty() || !self.contenders.is_empty() => self.strategies.as_slice(),
            Some(_) => &ON_FUNCTIONS,
            None => &ON_LAND,
        };
        let plain = strategies.iter().map(|&strategy| {
            let swarm = SwarmSettings { strategy, ..scenario.swarm.clone() };
            Ok(Contender { label: strategy.to_string(), swarm })
        });
        let custom = self.contenders.iter().map(|text| {
            Contender::parse(text, &scenario.swarm)
                .map_err(|error| error.within(format_args!("--contender \"{text}\"")))
        });
        plain.chain(custom).collect()
    }
}

pub(super) fn compare(options: &CompareOptions) -> Result<()> {
    let scenario = options.common.scenario()?;
    let contenders = options.contenders(&scenario)?;
    if let Some(path) = &options.record {
        if contenders.len() > MAX_CONTENDERS {
            return Err(bad_input!("--record shows up to {MAX_CONTENDERS} swarms, not {}", contenders.len()));
        }
        options.common.check_output(path, &scenario)?;
        files::check_writable(path)?;
    }
    // A test function is the same for every world seed, so only the swarm's seed is worth varying.
    let is_function = scenario.function().is_some();
    let worlds = options.worlds.unwrap_or(if is_function { 1 } else { 20 });
    let runs = options.runs.unwrap_or(if is_function { 100 } else { 5 });
    let bar = progress(u64::from(worlds * runs) * contenders.len() as u64, "comparing");
    let comparison = sites::compare::compare(&scenario, &contenders, worlds, runs, &|| bar.inc(1))?;
    drop(bar);
    warn_of(&comparison.warnings);
    print(|out| if options.json { write_json(&comparison, out) } else { write_table(&comparison, out) })?;
    if let (Some(path), Some(world)) = (&options.record, &comparison.first_world) {
        let _bar = progress(1, "recording");
        files::write(path, |out| write_race_gif(world, &contenders, out))?;
    }
    Ok(())
}

fn write_table(comparison: &Comparison, out: &mut dyn Write) -> io::Result<()> {
    let Comparison { worlds, runs, evaluations, standings, function, .. } = comparison;
    match function {
        Some(function) => writeln!(
            out,
            "{function}, {} runs, {evaluations} look-ups each; a hit is an error of at most {HIT_ERROR}\n",
            worlds * runs
        )?,
        None => writeln!(out, "{worlds} worlds × {runs} runs, {evaluations} look-ups each\n")?,
    }
    let width = standings.iter().map(|standing| standing.label.chars().count()).fold(8, usize::max);
    let quality = if function.is_some() { "median error" } else { "mean share of it" };
    writeln!(
        out,
        "{:<width$}  hit the optimum  {quality:>16}  median look-ups of a hit  95% interval of hits",
        "strategy"
    )?;
    let percent = |share: f64| format!("{:.1}%", 100.0 * share);
    for standing in standings {
        let error = standing.median_error.map(|error| format!("{error:.1e}"));
        let [low, high] = standing.hit_rate_interval.map(percent);
        writeln!(
            out,
            "{:<width$}  {:>15}  {:>16}  {:>24}  {:>20}",
            standing.label,
            percent(standing.hit_rate),
            error.or(standing.mean_share.map(percent)).unwrap_or("-".to_owned()),
            standing.median_evaluations.map_or("-".to_owned(), |count| count.to_string()),
            format!("{low} to {high}")
        )?;
    }
    Ok(())
}
