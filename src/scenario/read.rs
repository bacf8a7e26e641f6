//! Merges TOML into a scenario.

use super::{
    FORMAT, Scenario,
    document::{Document, Entry},
    given::GivenKeys,
    spaces::with_plain_spaces,
};
use crate::{
    error::{Result, bad_input},
    schema::{join_key, nearest},
};
use toml::de::{DeTable, DeValue};

impl Scenario {
    /// Overrides the settings that this TOML text gives. On an error nothing changes.
    ///
    /// If it gives `swarm.evaluations`, a preset's `swarm.budget_share` is cleared, so as not to overrule that.
    pub fn merge_toml(&mut self, text: &str) -> Result<()> {
        self.apply_toml(text).map(drop)
    }

    /// Overrides one setting, as `--set KEY=VALUE` does. Text needs no quotes.
    ///
    /// Setting `swarm.evaluations` clears a preset's `swarm.budget_share`, which would overrule it.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        self.apply_setting(key, value).map(drop)
    }

    /// Does what [`Self::merge_toml`] does, and gives the keys that the text set.
    pub(super) fn apply_toml(&mut self, text: &str) -> Result<GivenKeys> {
        self.merge(&Document::new(&with_plain_spaces(text), true))
    }

    /// Does what [`Self::set`] does, and gives the keys that were set. An inline table can set several.
    pub(crate) fn apply_setting(&mut self, key: &str, value: &str) -> Result<GivenKeys> {
        let quoted = |text: &str| toml::Value::from(text).to_string();
        let key = key.trim();
        let is_quoted_key = key.contains(['"', '\'']) && DeTable::parse(&format!("{key} = 0")).is_ok();
        let key = if is_quoted_key {
            key.to_owned()
        } else {
            key.split('.').map(quoted).collect::<Vec<_>>().join(".")
        };
        let value = value.trim();
        let value = if DeValue::parse(value).is_ok() { value.to_owned() } else { quoted(value) };
        self.merge(&Document::new(&format!("{key} = {value}"), false))
    }

    fn merge(&mut self, document: &Document<'_>) -> Result<GivenKeys> {
        let root = document.parse()?;
        let entries = document.entries(root.get_ref(), "")?;
        // A newer format's other keys may well be unknown, so this message comes first.
        if let Some(entry) = entries.iter().find(|entry| entry.key == "format") {
            check_format(entry.value.get_ref(), document.spelling(entry))
                .map_err(|error| document.locate(entry.at, error))?;
        }
        let mut merged = self.clone();
        for entry in &entries {
            match entry.key.as_str() {
                "format" | "strokes" => {}
                "resources" => merged.merge_resources(document, entry)?,
                _ => document.apply(entry, &mut merged.fields(), "")?,
            }
        }
        // Strokes come last, because they may name a kind that is added further down.
        if let Some(entry) = entries.iter().find(|entry| entry.key == "strokes") {
            merged.strokes = merged.read_strokes(document, entry)?;
        }
        let given = document.given();
        if given.has_only_evaluations() && self.has_a_presets_budget_share() {
            merged.swarm.budget_share = 0.0;
        }
        *self = merged;
        Ok(given)
    }

    /// Whether there is a share of the map in the budget, and both of the budget's keys are still as some preset has them.
    fn has_a_presets_budget_share(&self) -> bool {
        let budget = |scenario: &Self| (scenario.swarm.evaluations, scenario.swarm.budget_share);
        self.swarm.budget_share > 0.0
            && Self::preset_names().flat_map(Self::preset).any(|preset| budget(&preset) == budget(self))
    }

    fn merge_resources(&mut self, document: &Document<'_>, resources: &Entry<'_>) -> Result<()> {
        let known = self.resources.names();
        for kind in document.entries_under(resources, "resources")? {
            let name = &kind.key;
            let table = join_key("resources", name);
            let entries = document.entries_under(&kind, &table)?;
            // A typing mistake in a kind's name would otherwise add a new kind without a word.
            let is_typo =
                |near: &&str| (1..=near.len().min(8) / 4).contains(&strsim::damerau_levenshtein(name, near));
            if let Some(near) = nearest(name, known.iter().map(String::as_str)).filter(is_typo)
                && !entries.iter().any(|entry| entry.key == "colour")
            {
                let error = bad_input!(
                    "unknown key {table}; did you mean resources.{near}? To add a kind of that name, give it a colour"
                );
                return Err(document.locate(kind.at, error));
            }
            let settings = self.resources.entry(name).map_err(|error| document.locate(kind.at, error))?;
            for entry in &entries {
                document.apply(entry, &mut settings.fields(), &table)?;
            }
        }
        Ok(())
    }
}

fn check_format(value: &DeValue<'_>, spelling: &str) -> Result<()> {
    match super::value::number(value) {
        Some(format) if format == f64::from(FORMAT) => Ok(()),
        Some(format) if format > f64::from(FORMAT) => Err(bad_input!(
            "this scenario has format {spelling} and needs a newer release of terraswarm; this one reads format {FORMAT}"
        )),
        _ => Err(bad_input!("format must be {FORMAT}, not {spelling}")),
    }
}
