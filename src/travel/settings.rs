//! What a step costs, and how roads are laid.

use crate::{
    schema::{CostFactor, choice, settings},
    terrain::Biome,
};

choice! {
    /// How the roads between sites are laid.
    pub RoadStyle {
        /// Graded on a map with erosion, lakes or a climate, and otherwise quickest.
        Auto = "auto",
        /// Along the quickest walk.
        Quickest = "quickest",
        /// As a builder would lay them: along valleys, over passes, and on roads that are already there.
        Graded = "graded",
    }
}

const ORDINARY: CostFactor = CostFactor(Some(1.0));

settings! {
    /// What each biome multiplies the cost of a step by. Nobody walks on water.
    BiomeCosts {
        /// Multiplies the cost of a step on a beach.
        beach: CostFactor = ORDINARY, 0.1..=100.0;
        /// Multiplies the cost of a step on plains.
        plains: CostFactor = ORDINARY, 0.1..=100.0;
        /// Multiplies the cost of a step in foothills.
        foothills: CostFactor = ORDINARY, 0.1..=100.0;
        /// Multiplies the cost of a step in hills.
        hills: CostFactor = ORDINARY, 0.1..=100.0;
        /// Multiplies the cost of a step in highlands.
        highlands: CostFactor = ORDINARY, 0.1..=100.0;
        /// Multiplies the cost of a step in mountains.
        mountains: CostFactor = ORDINARY, 0.1..=100.0;
    }
}

settings! {
    /// Walking, for territories, routes and the distance to water.
    WalkingSettings {
        /// The extra cost of a step on the steepest ground. At 2 it costs three steps on the flat.
        slope_cost: f64 = 2.0, 0..=10;
        /// What each biome multiplies the cost of a step by.
        biome_costs: BiomeCosts = BiomeCosts::default();
        /// The extra cost of a step into a river, or diagonally across one.
        river_cost: f64 = 0.0, 0..=1000;
        /// Whether roads take the quickest walk, or are graded as a builder would. Auto grades them where there is erosion, lakes or a climate.
        roads: RoadStyle = RoadStyle::Auto;
    }
}

impl WalkingSettings {
    /// What the cost of a step is multiplied by in a biome, or `None` if nobody can walk there.
    pub(crate) fn factor(&self, biome: Biome) -> Option<f64> {
        let costs = &self.biome_costs;
        match biome {
            Biome::Water => None,
            Biome::Beach => costs.beach.0,
            Biome::Plains => costs.plains.0,
            Biome::Foothills => costs.foothills.0,
            Biome::Hills => costs.hills.0,
            Biome::Highlands => costs.highlands.0,
            Biome::Mountains => costs.mountains.0,
        }
    }

    /// Whether nobody can walk in a biome. That is always so for water.
    pub(crate) fn blocks(&self, biome: Biome) -> bool {
        self.factor(biome).is_none()
    }
}
