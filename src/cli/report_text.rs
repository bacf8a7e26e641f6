//! A search's report as tables of text.

use crate::sites::{Report, balance::figures::Measures, percent, share_of};
use std::{
    collections::BTreeMap,
    io::{self, Write},
};

pub(super) fn write_report(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let Report { width, height, strategy, iterations, evaluations, stop, .. } = report;
    let strategy = if report.balance.is_some() { "balanced starts" } else { strategy.name() };
    writeln!(
        out,
        "{strategy} on {width} × {height}: {evaluations} look-ups in {iterations} iterations, stopped on {stop}\n"
    )?;
    let coordinates = report.sites.iter().flat_map(|site| site.cell());
    let digits = coordinates.map(|at| at.to_string().len()).fold(4, usize::max);
    writeln!(
        out,
        "site  {:>digits$}  {:>digits$}   fitness  biome      resources (cells within the radius)",
        "x", "y"
    )?;
    for (rank, site) in (1..).zip(&report.sites) {
        let held: Vec<_> = site.resources.iter().map(|(name, count)| format!("{name} {count}")).collect();
        writeln!(
            out,
            "{rank:>4}  {:>digits$}  {:>digits$}  {:>8.3}  {:<9}  {}",
            site.x,
            site.y,
            site.fitness,
            site.biome,
            held.join(", ")
        )?;
    }
    if let Some(ratios) = report.balance {
        return write_balance(report, ratios, out);
    }
    let (Some(optimum), Some(best)) = (report.optimum, report.sites.first()) else { return Ok(()) };
    let verdict = match share_of(best.fitness.into(), optimum.fitness.into()) {
        Some(1.0) => "; the swarm found it".to_owned(),
        Some(share) => format!("; site 1 has {} of that", percent(share)),
        None => String::new(),
    };
    writeln!(
        out,
        "\nThe exhaustive scan's best is {:.3} at {}, {}{verdict}.",
        optimum.fitness, optimum.x, optimum.y
    )?;
    report.advice.iter().try_for_each(|advice| writeln!(out, "To do better, {advice}."))
}

fn write_balance(report: &Report, ratios: Measures, out: &mut dyn Write) -> io::Result<()> {
    let [area, worth, home_worth, rival_walk] = Measures::NAMES;
    writeln!(out, "\n site  {area:>10}  {worth:>10}  {home_worth:>10}  {rival_walk:>10}  top-ups (cells)")?;
    let columns = |figures: Measures, decimals: usize| {
        let column = |figure: f64| {
            if figure.is_finite() { format!("  {figure:>10.decimals$}") } else { format!("  {:>10}", "-") }
        };
        figures.to_array().map(column).concat()
    };
    for (index, figures) in report.sites.iter().filter_map(|site| site.territory).enumerate() {
        let mut added = BTreeMap::new();
        for top_up in report.top_ups.iter().flatten().filter(|top_up| top_up.site == index) {
            *added.entry(&top_up.resource).or_insert(0) += top_up.cells.len();
        }
        let added: Vec<_> = added.iter().map(|(name, cells)| format!("{name} {cells}")).collect();
        writeln!(
            out,
            "{:>5}{}  {}",
            index + 1,
            columns(figures, 0),
            if added.is_empty() { "-".to_owned() } else { added.join(", ") }
        )?;
    }
    writeln!(out, "ratio{}", columns(ratios, 2))
}
