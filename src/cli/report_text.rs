//! A search's report as tables of text.

use crate::sites::{
    Report,
    balance::measures::{Measure, Measures},
    percent, share_of,
};
use std::{
    collections::BTreeMap,
    io::{self, Write},
};

pub(super) fn write_report(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let Report { width, height, strategy, iterations, evaluations, stop, .. } = report;
    if let Some(result) = report.function {
        let spent = format!("{evaluations} look-ups in {iterations} iterations");
        return writeln!(out, "{strategy} on {}: {spent}, stopped on {stop}\n\n{result}", result.name);
    }
    let strategy = if report.balance.is_some() { "balanced starts" } else { strategy.name() };
    writeln!(
        out,
        "{strategy} on {width} × {height}: {evaluations} look-ups in {iterations} iterations, stopped on {stop}\n"
    )?;
    if let Some((board, ratios)) = report.board.as_ref().zip(report.balance) {
        let tiling = &board.tiling;
        writeln!(
            out,
            "a {} board of {} × {} tiles, with the rules of {}\n",
            tiling.shape, tiling.columns, tiling.rows, board.rules.game
        )?;
        writeln!(out, " site  column   row")?;
        for (rank, [column, row]) in (1..).zip(report.sites.iter().filter_map(|site| site.tile)) {
            writeln!(out, "{rank:>5}  {column:>6}  {row:>4}")?;
        }
        return write_balance(report, ratios, out);
    }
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
    let names: String = Measure::ALL.iter().map(|measure| format!("  {measure:>10}")).collect();
    let team_column =
        |text: &str| if report.teams.is_some() { format!("  {text:>4}") } else { String::new() };
    writeln!(out, "\n site{}{names}  top-ups (cells)", team_column("team"))?;
    for (index, site) in report.sites.iter().enumerate() {
        let Some(figures) = site.territory else { continue };
        let team = team_column(&site.team.unwrap_or_default().to_string());
        writeln!(out, "{:>5}{team}{}  {}", index + 1, columns(figures, 0), top_ups_in_words(report, index))?;
    }
    for (number, team) in report.teams.iter().flatten().enumerate() {
        writeln!(out, "total{}{}", team_column(&number.to_string()), columns(team.totals, 0))?;
    }
    writeln!(out, "ratio{}{}", team_column(""), columns(ratios, 2))?;
    if let Some(prizes @ [first, ..]) = report.prizes.as_deref() {
        let places: Vec<_> = prizes.iter().map(|prize| format!("({}, {})", prize.x, prize.y)).collect();
        writeln!(out, "\nprizes of {}: {}", first.resource, places.join(", "))?;
    }
    Ok(())
}

/// A column for each measure, with a dash for a figure that is not finite.
fn columns(figures: Measures, decimals: usize) -> String {
    let column = |figure: f64| {
        if figure.is_finite() { format!("  {figure:>10.decimals$}") } else { format!("  {:>10}", "-") }
    };
    Measure::ALL.iter().map(|&measure| column(figures[measure])).collect()
}

/// The cells of each kind that were added to one site's territory.
fn top_ups_in_words(report: &Report, site: usize) -> String {
    let mut added = BTreeMap::new();
    for top_up in report.top_ups.iter().flatten().filter(|top_up| top_up.site == site) {
        *added.entry(&top_up.resource).or_insert(0) += top_up.cells.len();
    }
    let added: Vec<_> = added.iter().map(|(name, cells)| format!("{name} {cells}")).collect();
    if added.is_empty() { "-".to_owned() } else { added.join(", ") }
}
