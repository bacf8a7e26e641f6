//! The local layers of any region, in any dimension.

use crate::{
    error::{Result, bad_input},
    fitness::{Facts, Fitness, Place, keep_out, stock},
    grid::{Cell, Grid, Region, Symmetry, check_size},
    resources,
    scenario::Scenario,
    shared::Shared,
    terrain::{
        MAX_ORIGIN, Terrain, height,
        strokes::{Tool, sculpt},
    },
};

/// The layers that depend only on the scenario and the cell, so that overlapping regions agree
/// bit for bit. They exist in any dimension, and have no rivers and no water term.
///
/// ```
/// use terraswarm::{Layers, Region, Scenario};
///
/// let volume = Layers::generate(&Scenario::default(), Region::new([0, 0, -8], [16, 16, 8]))?;
/// assert_eq!(volume.fitness().values().len(), 16 * 16 * 8);
/// # Ok::<(), terraswarm::Error>(())
/// ```
#[derive(Clone)]
pub struct Layers<const N: usize = 2> {
    pub(crate) terrain: Shared<Terrain<N>>,
    pub(crate) resources: Shared<Grid<u32, N>>,
    pub(crate) stock: Shared<Grid<f32, N>>,
    pub(crate) fitness: Shared<Grid<f32, N>>,
}

impl<const N: usize> Layers<N> {
    /// Generates `region`, which takes the place of the scenario's map.
    pub fn generate(scenario: &Scenario, region: Region<N>) -> Result<Self> {
        check_local(scenario, "Layers")?;
        check_region(scenario, region)?;
        let with_margins = region.grown(scenario.fitness.radius as usize + scenario.terrain.margin());
        if N > 2 {
            check_size(&with_margins.size)
                .map_err(|error| error.within("with its margins for smoothing and the radius"))?;
        }
        Ok(Self::unchecked(scenario, &Fitness::new(&scenario.fitness, &[]), region, None))
    }

    /// Generates `region` for a scenario that the caller has checked.
    /// `stretch` is the range of heights that a normalised map has mapped to [0, 1].
    pub(crate) fn unchecked(
        scenario: &Scenario,
        fitness: &Fitness<N>,
        region: Region<N>,
        stretch: Option<[f32; 2]>,
    ) -> Self {
        let radius = scenario.fitness.radius as usize;
        let reach = region.grown(radius);
        let heights = local_heights(scenario, reach.grown(scenario.terrain.margin()), stretch);
        let terrain = Terrain::new(heights.into(), &scenario.terrain, reach);
        let seed = &scenario.seed;
        let catalogue = &scenario.resources;
        let mut resources = resources::place(seed, catalogue, scenario.terrain.placement, &terrain, None);
        if let Some(strokes) = scenario.strokes.touching(reach.in_dimension(), Tool::changes_resources) {
            let mut painted = Grid::blank(reach.in_dimension());
            resources::paint(&mut painted, &strokes, seed, &catalogue.names());
            resources::repaint(&mut resources, &painted.in_dimension(), catalogue, &terrain, None);
        }
        let stock = stock(&resources, &scenario.resources.values(), radius, region);
        let mut fitness = fitness.grid(
            Facts { terrain: &terrain, resources: &resources, stock: &stock, water_distance: None },
            region,
        );
        if let Some(marks) = scenario.strokes.kept_out(region.in_dimension()) {
            keep_out(&mut fitness, marks.values());
        }
        Self {
            terrain: terrain.into(),
            resources: resources.into(),
            stock: stock.into(),
            fitness: fitness.into(),
        }
    }

    /// Each cell's fitness. −∞ marks those that cannot be a site.
    pub fn fitness(&self) -> &Grid<f32, N> {
        &self.fitness
    }

    /// What is known about a cell, or `None` outside the region.
    pub fn place(&self, cell: Cell<N>) -> Option<Place<N>> {
        self.region().contains(cell).then(|| self.facts().place(cell))
    }

    pub(crate) fn region(&self) -> Region<N> {
        self.stock.region()
    }

    pub(crate) fn facts(&self) -> Facts<'_, N> {
        Facts { terrain: &self.terrain, resources: &self.resources, stock: &self.stock, water_distance: None }
    }
}

/// The heights of a region, from 0 to 1, and nothing else. This is the fastest way to the noise.
pub fn heights<const N: usize>(scenario: &Scenario, region: Region<N>) -> Result<Grid<f32, N>> {
    check_local(scenario, "heights")?;
    check_region(scenario, region)?;
    Ok(local_heights(scenario, region, None))
}

/// The noise, stretched, with those strokes that need no whole map.
pub(crate) fn local_heights<const N: usize>(
    scenario: &Scenario,
    region: Region<N>,
    stretch: Option<[f32; 2]>,
) -> Grid<f32, N> {
    let mut heights = height::generate(&scenario.seed, &scenario.terrain, region);
    if let Some(range) = stretch {
        height::stretch(&mut heights, range);
    }
    let map = region.in_dimension();
    let is_local = |tool: Tool| tool.changes_heights() && !tool.needs_map();
    let Some(strokes) = scenario.strokes.touching(map, is_local) else { return heights };
    let mut heights = heights.in_dimension();
    sculpt(&mut heights, &strokes, map);
    heights.in_dimension()
}

fn check_region<const N: usize>(scenario: &Scenario, region: Region<N>) -> Result<()> {
    if N != 2 && !scenario.strokes.is_empty() {
        return Err(bad_input!("strokes are painted in two dimensions, and this region has {N}"));
    }
    if region.origin.iter().any(|low| low.unsigned_abs() > 2 * MAX_ORIGIN as u64) {
        return Err(bad_input!("the region at {:?} is past the limit of ±{}", region.origin, 2 * MAX_ORIGIN));
    }
    check_size(&region.size)
}

/// Refuses a scenario whose layers cannot be known without a whole map.
pub(crate) fn check_local(scenario: &Scenario, user: &str) -> Result<()> {
    scenario.validate()?;
    scenario.check_has_land(user)?;
    let uses = |tool| scenario.strokes.iter().any(|stroke| stroke.tool == tool);
    let needs_map = [
        ("terrain.heightmap", scenario.terrain.heightmap.is_some()),
        ("terrain.normalise (min-max heights)", scenario.terrain.normalise),
        ("terrain.land_share", scenario.terrain.land_share.is_some()),
        ("map.symmetry", scenario.map.symmetry != Symmetry::None),
        ("balance.connect", scenario.balance.connect),
        ("erosion.enabled", scenario.erosion.enabled),
        ("lakes.enabled", scenario.lakes.enabled),
        ("climate.enabled", scenario.climate.enabled),
        ("a stroke with tool = \"flatten\"", uses(Tool::Flatten)),
        ("a stroke with tool = \"smooth\"", uses(Tool::Smooth)),
    ];
    let keys: Vec<_> = needs_map.into_iter().filter_map(|(key, is_on)| is_on.then_some(key)).collect();
    match keys.as_slice() {
        [] => Ok(()),
        [key] => Err(bad_input!("{key} needs a whole map, which {user} does not have")),
        [first @ .., last] => {
            Err(bad_input!("{} and {last} need a whole map, which {user} does not have", first.join(", ")))
        }
    }
}
