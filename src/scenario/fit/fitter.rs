//! A fit in progress: the scenario so far, and what the user will be told about it.

use crate::{
    error::Result,
    scenario::{GivenKeys, Scenario},
};

/// Changes a scenario key by key, and keeps a record of the changes.
pub(super) struct Fitter<'a> {
    pub scenario: Scenario,
    pub given: &'a GivenKeys,
    /// What the file turned out to hold, in words.
    pub findings: Vec<String>,
    /// The keys that were changed, as `KEY=VALUE`.
    choices: Vec<String>,
}

impl<'a> Fitter<'a> {
    pub fn new(scenario: &Scenario, given: &'a GivenKeys) -> Self {
        Self { scenario: scenario.clone(), given, findings: Vec::new(), choices: Vec::new() }
    }

    /// Sets a key, unless the user has set it.
    pub fn choose(&mut self, key: &str, value: impl ToString) -> Result<()> {
        if self.given.contains(key) {
            return Ok(());
        }
        let value = value.to_string();
        let before = self.scenario.clone();
        self.scenario.set(key, &value)?;
        if self.scenario != before {
            self.choices.retain(|choice| !choice.starts_with(&format!("{key}=")));
            self.choices.push(format!("{key}={value}"));
        }
        Ok(())
    }

    /// One line on what the file holds and what was chosen, if anything was.
    pub fn note(&self) -> Option<String> {
        let name = self.scenario.terrain.heightmap.as_ref()?.file_name().unwrap_or_default().display();
        let findings =
            if self.findings.is_empty() { String::new() } else { format!(" ({})", self.findings.join(", ")) };
        (!self.choices.is_empty()).then(|| format!("fitted to {name}{findings}: {}", self.choices.join(" ")))
    }
}
