//! The brush's settings, and the stroke that it is drawing.

use super::stroke_mesh::StrokeMesh;
use crate::{
    Cell, Scenario,
    grid::Twins,
    terrain::strokes::{Stroke, Strokes, ThinnedLine, Tool},
};
use bevy_egui::egui::Key;

/// The key of each tool, in the order of [`Tool::ALL`].
pub(super) const TOOL_KEYS: [Key; Tool::ALL.len()] = [Key::U, Key::L, Key::T, Key::M, Key::D, Key::E, Key::K];

pub(in crate::app::ui) struct Brush {
    /// Whether dragging on the map paints.
    pub is_in_hand: bool,
    pub(super) tool: Tool,
    /// The radius in cells.
    pub(super) radius: f64,
    /// Each tool keeps its own strength.
    pub(super) strengths: [f64; Tool::ALL.len()],
    /// The kind of resource to deposit, if the user has chosen one.
    pub(super) deposited: Option<String>,
    /// The kind of resource to erase. `None` erases every kind.
    pub(super) erased: Option<String>,
    pub(super) drawing: Option<Drawing>,
    pub(super) preview: Preview,
    /// Whether a menu was open in the last frame. The click or key that closes it is not meant for the brush.
    pub(super) was_menu_open: bool,
}

/// A stroke whose drag has not ended.
pub(super) struct Drawing {
    pub stroke: Stroke,
    pub line: ThinnedLine,
    /// The scenario's strokes without this one.
    pub before: Strokes,
    /// The scenario's strokes with this one, as far as it has got.
    pub after: Strokes,
    /// A keep-out frees the pins under it, and cancelling the stroke brings them back.
    pub pins_before: Vec<Cell>,
}

/// The translucent shapes that show strokes on the map.
#[derive(Default)]
pub(super) struct Preview {
    /// The world as it was when the latest stroke began.
    pub world_before: Option<crate::World>,
    pub keep_outs: Option<StrokeMesh>,
    /// What `keep_outs` was made from.
    pub keep_out_inputs: Option<KeepOutInputs>,
    /// The latest stroke shows at once, and until the world has caught up with it.
    pub latest: Option<StrokeMesh>,
    /// The latest stroke, if it has changed since `latest` was made.
    pub changed_stroke: Option<Strokes>,
}

#[derive(PartialEq)]
pub(super) struct KeepOutInputs {
    pub strokes: Strokes,
    pub twins: Twins,
    /// The finest detail worth showing, in cells.
    pub detail: f64,
}

impl Default for Brush {
    fn default() -> Self {
        let Stroke { tool, radius, .. } = Stroke::new(Tool::default(), []);
        Self {
            is_in_hand: false,
            tool,
            radius,
            strengths: std::array::from_fn(|index| Tool::ALL[index].usual_strength()),
            deposited: None,
            erased: None,
            drawing: None,
            preview: Preview::default(),
            was_menu_open: false,
        }
    }
}

impl Brush {
    pub fn is_drawing(&self) -> bool {
        self.drawing.is_some()
    }

    /// The chosen kind, if this scenario has it. Otherwise the brush deposits the most valuable one.
    pub(super) fn kind<'a>(&self, scenario: &'a Scenario) -> Option<&'a str> {
        let kinds = || scenario.resources.iter();
        let known = |chosen: &Option<String>| kinds().find(|(name, _)| Some(*name) == chosen.as_deref());
        let most_valuable = || kinds().max_by(|a, b| a.1.value.total_cmp(&b.1.value));
        let kind = match self.tool {
            Tool::Deposit => known(&self.deposited).or_else(most_valuable),
            Tool::Erase => known(&self.erased),
            _ => None,
        };
        kind.map(|(name, _)| name)
    }

    /// What a drag would paint, without its points.
    pub(super) fn stroke(&self, scenario: &Scenario) -> Stroke {
        Stroke {
            radius: self.radius,
            strength: self.strengths[self.tool as usize],
            resource: self.kind(scenario).map(str::to_owned),
            ..Stroke::new(self.tool, [])
        }
    }
}
