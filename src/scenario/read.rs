//! Merges TOML into a scenario, and says exactly what is wrong when it cannot.

use super::{FORMAT, Scenario, spaces::with_plain_spaces, value::assign};
use crate::{
    error::{Error, Result, bad_input},
    files::text,
    schema::{Field, Slot, join_key, nearest},
};
use toml::{
    Spanned,
    de::{DeTable, DeValue},
};

impl Scenario {
    /// Overrides the settings that this TOML text gives. On an error nothing changes.
    pub fn merge_toml(&mut self, text: &str) -> Result<()> {
        self.merge(&Document { text: &with_plain_spaces(text), has_lines: true })
    }

    /// Overrides one setting, as `--set KEY=VALUE` does. Text needs no quotes.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let (key, value) = (key.trim(), value.trim());
        let quoted = |text: &str| toml::Value::from(text).to_string();
        let is_key = key.contains(['"', '\'']) && DeTable::parse(&format!("{key} = 0")).is_ok();
        let key =
            if is_key { key.to_owned() } else { key.split('.').map(quoted).collect::<Vec<_>>().join(".") };
        let value = if DeValue::parse(value).is_ok() { value.to_owned() } else { quoted(value) };
        self.merge(&Document { text: &format!("{key} = {value}"), has_lines: false })
    }

    fn merge(&mut self, document: &Document<'_>) -> Result<()> {
        let root = DeTable::parse(document.text).map_err(|error| document.syntax_error(&error))?;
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
        // Strokes may name a kind that is added further down.
        if let Some(entry) = entries.iter().find(|entry| entry.key == "strokes") {
            merged.strokes = merged.read_strokes(document, entry)?;
        }
        *self = merged;
        Ok(())
    }

    fn merge_resources(&mut self, document: &Document<'_>, resources: &Entry<'_>) -> Result<()> {
        let known = self.resources.names();
        for kind in document.entries_under(resources, "resources")? {
            let (name, table) = (&kind.key, join_key("resources", &kind.key));
            let entries = document.entries_under(&kind, &table)?;
            // A slip in a kind's name would otherwise add a new kind without a word.
            let is_slip =
                |near: &&str| (1..=near.len().min(8) / 4).contains(&strsim::damerau_levenshtein(name, near));
            if let Some(near) = nearest(name, known.iter().map(String::as_str)).filter(is_slip)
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

pub(super) struct Document<'a> {
    text: &'a str,
    has_lines: bool,
}

pub(super) struct Entry<'a> {
    /// In lower case.
    pub key: String,
    /// Where in the text the key stands.
    pub at: usize,
    pub value: &'a Spanned<DeValue<'a>>,
}

impl Document<'_> {
    pub fn entries<'a>(&self, table: &'a DeTable<'a>, path: &str) -> Result<Vec<Entry<'a>>> {
        let mut keys = std::collections::HashSet::new();
        let entries = table.iter().map(|(key, value)| {
            let (at, key) = (key.span().start, key.get_ref().to_lowercase());
            let key = if key == "color" && path != "resources" { "colour".to_owned() } else { key };
            if !keys.insert(key.clone()) && !value.get_ref().is_table() {
                return Err(self.locate(at, bad_input!("{} is given twice", join_key(path, &key))));
            }
            Ok(Entry { key, at, value })
        });
        entries.collect()
    }

    fn entries_under<'a>(&self, entry: &Entry<'a>, path: &str) -> Result<Vec<Entry<'a>>> {
        match entry.value.get_ref() {
            DeValue::Table(table) => self.entries(table, path),
            _ => Err(self.locate(
                entry.at,
                bad_input!("{path} must be a table of settings, not {}", self.spelling(entry)),
            )),
        }
    }

    pub fn apply(&self, entry: &Entry<'_>, fields: &mut [Field<'_>], table: &str) -> Result<()> {
        let path = join_key(table, &entry.key);
        let Some(field) = fields.iter_mut().find(|field| field.key == entry.key) else {
            let near = nearest_key(table, &entry.key, fields);
            return Err(self.locate(entry.at, bad_input!("unknown key {path}; did you mean {near}?")));
        };
        if let Slot::Table(inner) = &mut field.slot {
            return self
                .entries_under(entry, &path)?
                .iter()
                .try_for_each(|entry| self.apply(entry, inner, &path));
        }
        let spelling = self.spelling(entry);
        if assign(&mut field.slot, entry.value.get_ref(), spelling).is_some() && field.check(table).is_ok() {
            return Ok(());
        }
        let is_number = matches!(
            field.slot,
            Slot::Real(_) | Slot::OptionalReal(_) | Slot::CostFactor(_) | Slot::Whole(_)
        );
        let hint = if is_number { comma_hint(spelling) } else { None };
        Err(self.locate(entry.at, field.refusal(table, format!("{spelling}{}", hint.unwrap_or_default()))))
    }

    pub fn spelling(&self, entry: &Entry<'_>) -> &str {
        self.text_of(entry.value)
    }

    pub fn text_of(&self, value: &Spanned<DeValue<'_>>) -> &str {
        self.text.get(value.span()).unwrap_or_default()
    }

    pub fn locate(&self, at: usize, error: Error) -> Error {
        if self.has_lines { error.within(format_args!("line {}", self.line_index(at) + 1)) } else { error }
    }

    fn line_index(&self, at: usize) -> usize {
        self.text.bytes().take(at).filter(|&byte| byte == b'\n').count()
    }

    fn syntax_error(&self, error: &toml::de::Error) -> Error {
        let at = error.span().map_or(0, |span| span.start);
        let line = self.text.lines().nth(self.line_index(at)).unwrap_or_default().trim();
        let value =
            line.split_once('=').map_or("", |(_, value)| value.split(" #").next().unwrap_or(value).trim());
        let hint = comma_hint(value).or_else(|| {
            let in_single_quotes = " (a backslash in a path needs single quotes around the path, or write /)";
            let curly = " (it has curly quotes; write straight ones)";
            [(&['\\'][..], in_single_quotes), (&['“', '”', '‘', '’'], curly)]
                .into_iter()
                .find_map(|(marks, hint)| value.contains(marks).then(|| hint.to_owned()))
        });
        let excerpt: String =
            line.chars().take(80).flat_map(|c| if c.is_control() { None } else { Some(c) }).collect();
        self.locate(
            at,
            bad_input!("cannot read `{excerpt}`{}: {}", hint.unwrap_or_default(), error.message()),
        )
    }
}

fn comma_hint(value: &str) -> Option<String> {
    let pointed = text::with_decimal_point(value.trim_matches(['"', '\'']))?;
    Some(format!(" (a number cannot hold a comma; if it is a decimal comma, write {pointed})"))
}

/// The valid key nearest to a wrong one: a key of that name in another table, or else the closest spelling.
fn nearest_key(table: &str, key: &str, fields: &[Field<'_>]) -> String {
    let top = if table.is_empty() { &["format", "resources", "strokes"][..] } else { &[] };
    let near =
        nearest(key, fields.iter().map(|field| field.key).chain(top.iter().copied())).unwrap_or_default();
    let elsewhere = Scenario::default().fields().into_iter().find_map(|other| match &other.slot {
        Slot::Table(inner) if inner.iter().any(|field| field.key == key) => Some(join_key(other.key, key)),
        _ => (other.key == key).then(|| format!("{key}, at the top level")),
    });
    elsewhere.filter(|_| strsim::damerau_levenshtein(key, near) > 2).unwrap_or_else(|| join_key(table, near))
}
