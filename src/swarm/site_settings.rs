//! What a swarm is asked to find: how many sites, and how they must relate.

use crate::{
    error::{Result, bad_input},
    grid::Region,
    schema::{choice, settings},
};

choice! {
    /// What a set of sites is chosen for.
    pub Objective {
        /// The highest sum of fitness.
        Total = "total",
        /// The best worst site, with all sites nearly equal.
        Fair = "fair",
        /// Starts with equal land, resources and room, as measured on foot. It needs a whole map.
        Balanced = "balanced",
    }
}

settings! {
    /// How many sites are wanted, and how they must relate.
    SiteSettings {
        /// How many sites to find.
        count: u32 = 1, 1..=64;
        /// The least straight-line distance between two sites, in cells.
        spacing: f64 = 32.0, 0.0..=2e9;
        /// Total wants the highest sum of fitness, and fair equal fitness. Balanced wants equal land, resources and room on foot, for multiplayer starts.
        objective: Objective = Objective::Total;
        /// For fair sites: how far the worst may fall below the best, as a share of the best.
        tolerance: f64 = 0.05, 0..=1;
        /// The least distance from a site to the map's edge, in cells. A pinned site may be nearer.
        edge_margin: f64 = 0.0, 0.0..=1e9;
        /// Cells that are sites whatever the search finds. They count towards `count`.
        pinned: Vec<[i64; 2]> = Vec::new(), -2_000_000_000..=2_000_000_000;
        /// For balanced starts: how many equal teams they form. At 0 each start is for itself.
        teams: u32 = 0, 0..=64;
    }
}

impl SiteSettings {
    /// The cells that keep `edge_margin` from a map's edge.
    pub(crate) fn inside<const N: usize>(&self, map: Region<N>) -> Region<N> {
        map.shrunk(self.edge_margin.ceil() as usize)
    }

    /// Whether two cells are far enough apart for both to be sites.
    #[inline]
    pub(crate) fn keeps_apart(&self, squared_gap: i64) -> bool {
        squared_gap > 0 && squared_gap as f64 >= self.spacing * self.spacing
    }

    pub(crate) fn check_pin_count(&self) -> Result<()> {
        if self.pinned.len() > self.count as usize {
            return Err(bad_input!(
                "sites.pinned has {} cells, which is more than sites.count ({})",
                self.pinned.len(),
                self.count
            ));
        }
        Ok(())
    }
}
