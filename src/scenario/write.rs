//! Writes a scenario as TOML.

use super::{FORMAT, Scenario, strokes::stroke_to_toml, value::to_toml};
use crate::schema::Setting;
use toml::{Table, Value};

impl Scenario {
    /// The whole scenario as TOML. Defaults are written too, so the text keeps its meaning if they change.
    pub fn to_toml(&self) -> String {
        self.with_strokes(&self.settings_table())
    }

    /// The TOML of these settings, and then of the strokes.
    pub(super) fn with_strokes(&self, settings: &Table) -> String {
        let mut text = settings.to_string();
        text.extend(self.strokes.iter().map(stroke_to_toml));
        text
    }

    /// Everything but the strokes.
    pub(crate) fn settings_table(&self) -> Table {
        let mut scenario = self.clone();
        let mut root = Table::from_iter([("format".to_owned(), FORMAT.into())]);
        root.extend(
            scenario.fields().iter_mut().map(|field| (field.key.to_owned(), to_toml(&mut field.slot))),
        );
        let kinds =
            scenario.resources.iter_mut().map(|(name, kind)| (name.to_owned(), to_toml(&mut kind.slot())));
        root.insert("resources".to_owned(), Value::Table(kinds.collect()));
        root
    }
}
