//! `[[strokes]]` in a scenario file.

use super::{
    Scenario,
    document::{Document, Entry},
    value::number,
};
use crate::{
    error::{Result, bad_input},
    schema::nearest,
    seed::composed,
    terrain::strokes::{Stroke, Strokes, Tool},
};
use toml::{Spanned, de::DeValue};

const KEYS: [&str; 5] = ["tool", "points", "radius", "strength", "resource"];
const POINTS_PER_LINE: usize = 8;

impl Scenario {
    pub(super) fn read_strokes(&self, document: &Document<'_>, list: &Entry<'_>) -> Result<Strokes> {
        let no_list = || bad_input!("strokes must be a list of tables; begin each stroke with [[strokes]]");
        let tables = list.value.get_ref().as_array().ok_or_else(|| document.locate(list.at, no_list()))?;
        let mut strokes = Strokes::default();
        for table in tables {
            let at = table.span().start;
            let table = table.get_ref().as_table().ok_or_else(|| document.locate(at, no_list()))?;
            let stroke = self.read_stroke(document, at, &document.entries(table, "strokes")?)?;
            strokes.push(stroke).map_err(|error| document.locate(at, error))?;
        }
        Ok(strokes)
    }

    fn read_stroke(&self, document: &Document<'_>, at: usize, entries: &[Entry<'_>]) -> Result<Stroke> {
        let mut stroke = Stroke::new(Tool::default(), []);
        for entry in entries {
            let locate = |error| document.locate(entry.at, error);
            match entry.key.as_str() {
                "points" => {
                    stroke.points = read_points(document, entry.value)?;
                    stroke.check_points().map_err(locate)?;
                }
                "resource" => {
                    let name = entry.value.get_ref().as_str().unwrap_or(document.spelling(entry));
                    stroke.resource = Some(composed(&name.to_lowercase())).filter(|name| !name.is_empty());
                    self.check_kind_of(&stroke).map_err(locate)?;
                }
                key if KEYS.contains(&key) => document.apply(entry, &mut stroke.fields(), "strokes")?,
                key => {
                    let near = nearest(key, KEYS).unwrap_or_default();
                    return Err(locate(bad_input!(
                        "unknown key strokes.{key}; did you mean strokes.{near}?"
                    )));
                }
            }
        }
        let has = |key: &str| entries.iter().any(|entry| entry.key == key);
        if !has("tool") {
            let error = bad_input!("a stroke needs a tool: one of {}", Tool::NAMES.join(", "));
            return Err(document.locate(at, error));
        } else if !has("strength") {
            stroke.strength = stroke.tool.usual_strength();
        }
        Ok(stroke)
    }

    pub(super) fn check_kind_of(&self, stroke: &Stroke) -> Result<()> {
        let check = |name| self.resources.check_has(name).map_err(|error| error.within("strokes.resource"));
        stroke.resource.as_deref().map_or(Ok(()), check)
    }
}

fn read_points(document: &Document<'_>, value: &Spanned<DeValue<'_>>) -> Result<Vec<[f64; 2]>> {
    let pair = |value: &Spanned<DeValue<'_>>| match &value.get_ref().as_array()?[..] {
        [x, y] => Some([number(x.get_ref())?, number(y.get_ref())?]),
        _ => None,
    };
    let refusal = |value: &Spanned<DeValue<'_>>| {
        let found: String = document.text_of(value).lines().take(1).flat_map(str::chars).take(40).collect();
        let error = bad_input!("strokes.points must be a list of [x, y], such as [[40, 60]], not {found}");
        document.locate(value.span().start, error)
    };
    // One pair may stand without the brackets of a list.
    if let Some(only) = pair(value) {
        return Ok(vec![only]);
    }
    let items = value.get_ref().as_array().ok_or_else(|| refusal(value))?;
    items.iter().map(|item| pair(item).ok_or_else(|| refusal(item))).collect()
}

/// One stroke as a `[[strokes]]` table. It is spelt out here, because `toml` would give each point a line and each whole number a fraction.
pub(super) fn stroke_to_toml(stroke: &Stroke) -> String {
    let short = |number: f64| format!("{number:?}").trim_end_matches(".0").to_owned();
    let line = |points: &[[f64; 2]]| {
        points.iter().map(|&[x, y]| format!("[{}, {}]", short(x), short(y))).collect::<Vec<_>>().join(", ")
    };
    let mut text = format!("\n[[strokes]]\ntool = \"{}\"\n", stroke.tool);
    if let Some(name) = &stroke.resource {
        text += &format!("resource = {}\n", toml::Value::from(name.as_str()));
    }
    text += &format!("radius = {}\n", short(stroke.radius));
    if stroke.tool != Tool::KeepOut || stroke.strength != stroke.tool.usual_strength() {
        text += &format!("strength = {}\n", short(stroke.strength));
    }
    let lines: Vec<_> = stroke.points.chunks(POINTS_PER_LINE).map(line).collect();
    match lines.as_slice() {
        [only] => format!("{text}points = [{only}]\n"),
        _ => format!("{text}points = [\n  {},\n]\n", lines.join(",\n  ")),
    }
}
