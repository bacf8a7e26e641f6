//! A Gaussian cloud of points that moves uphill, and learns the shape of the slope.
//!
//! This is Hansen and Ostermeier's covariance matrix adaptation (CMA-ES), with the active update
//! and with mirrored, orthogonal sampling.

use super::{
    rates::Rates,
    triangle::{Triangle, add_scaled, dot, scale},
};
use crate::sort;
use libm::{exp, log};
use rand::Rng;
use rand_chacha::ChaCha8Rng;

/// One point of a generation.
struct Draw {
    /// A vector from the standard normal distribution.
    normal: Vec<f64>,
    /// That vector in the cloud's shape: the point's offset from the centre, in step sizes.
    offset: Vec<f64>,
}

/// The normal distribution that particles are sent to points of.
pub(super) struct Cloud {
    rates: Rates,
    centre: Vec<f64>,
    /// The cloud's overall scale (σ).
    step_size: f64,
    /// The cloud's shape.
    covariance: Triangle,
    /// The covariance's Cholesky factor, which gives a standard normal vector that shape.
    factor: Triangle,
    /// The centre's recent moves, added up as they were before shaping. If the path is longer than
    /// chance would make it, the moves agree, and the step size grows.
    step_path: Vec<f64>,
    /// The centre's recent moves, added up as they were made. The cloud stretches along this path.
    shape_path: Vec<f64>,
    /// The latest generation.
    draws: Vec<Draw>,
    generations: usize,
}

impl Cloud {
    /// A round cloud with this standard deviation, and with `size` points in each generation.
    pub fn new(centre: Vec<f64>, step_size: f64, size: usize) -> Self {
        let axes = centre.len();
        Self {
            rates: Rates::new(axes, size),
            centre,
            step_size,
            covariance: Triangle::identity(axes),
            factor: Triangle::identity(axes),
            step_path: vec![0.0; axes],
            shape_path: vec![0.0; axes],
            draws: Vec::new(),
            generations: 0,
        }
    }

    /// The number of points in a generation.
    pub fn size(&self) -> usize {
        self.rates.weights.len()
    }

    /// The largest standard deviation along any axis.
    pub fn width(&self) -> f64 {
        self.step_size * self.covariance.diagonal().fold(0.0, f64::max).sqrt()
    }

    /// The points of the next generation.
    pub fn draw(&mut self, random: &mut ChaCha8Rng) -> Vec<Vec<f64>> {
        let normals = spread_normals(self.centre.len(), self.size(), random);
        self.draws =
            normals.into_iter().map(|normal| Draw { offset: self.factor.times(&normal), normal }).collect();
        let point = |draw: &Draw| {
            let mut point = self.centre.clone();
            add_scaled(&mut point, self.step_size, &draw.offset);
            point
        };
        self.draws.iter().map(point).collect()
    }

    /// Moves and reshapes the cloud by the fitness of its latest points. Only their order matters.
    /// It returns false if rounding has flattened the cloud, which can then go no further.
    pub fn learn(&mut self, fitness: &[f64]) -> bool {
        let mut ranked: Vec<_> = std::mem::take(&mut self.draws).into_iter().zip(fitness).collect();
        // The sort is stable, so equally fit points keep their order.
        sort::descending(&mut ranked, |&(_, &fitness)| fitness);
        let ranked: Vec<Draw> = ranked.into_iter().map(|(draw, _)| draw).collect();

        let axes = self.centre.len();
        let mut mean = Draw { normal: vec![0.0; axes], offset: vec![0.0; axes] };
        for (draw, &weight) in ranked.iter().zip(&self.rates.weights).filter(|(_, weight)| **weight > 0.0) {
            add_scaled(&mut mean.normal, weight, &draw.normal);
            add_scaled(&mut mean.offset, weight, &draw.offset);
        }
        add_scaled(&mut self.centre, self.step_size, &mean.offset);
        let path_length = self.extend_paths(&mean);
        self.reshape(&ranked);
        self.step_size *=
            exp((self.rates.step_path / self.rates.step_damping * (path_length - 1.0)).min(1.0));

        // Factoring takes cubic time. In many dimensions the shape changes slowly, so it is done less often.
        self.generations += 1;
        if !self.generations.is_multiple_of(1 + axes / 20) {
            return true;
        }
        self.covariance.cholesky().map(|factor| self.factor = factor).is_some()
    }

    /// Adds the centre's move to both paths. It gives the step path's length, over the length that
    /// random moves would give it.
    fn extend_paths(&mut self, mean: &Draw) -> f64 {
        let Rates { step_path, shape_path, effective_parents, .. } = self.rates;
        // With this factor, a path of random moves keeps a standard normal distribution.
        let gain = |rate: f64| (rate * (2.0 - rate) * effective_parents).sqrt();
        scale(&mut self.step_path, 1.0 - step_path);
        add_scaled(&mut self.step_path, gain(step_path), &mean.normal);
        let n = self.centre.len() as f64;
        let length_by_chance = n.sqrt() * (1.0 - 1.0 / (4.0 * n) + 1.0 / (21.0 * n * n));
        let length = dot(&self.step_path, &self.step_path).sqrt() / length_by_chance;
        scale(&mut self.shape_path, 1.0 - shape_path);
        // While the step size is far too small, every move points the same way and says nothing of the shape.
        if length < 1.4 + 2.0 / (n + 1.0) {
            add_scaled(&mut self.shape_path, gain(shape_path), &mean.offset);
        }
        length
    }

    /// Stretches the cloud along its path and towards its fitter points, and shrinks it towards the others.
    fn reshape(&mut self, ranked: &[Draw]) {
        let Rates { weights, from_path, from_points, .. } = &self.rates;
        self.covariance.scale(1.0 - from_path - from_points * weights.iter().sum::<f64>());
        self.covariance.add_outer_product(*from_path, &self.shape_path);
        for (draw, &weight) in ranked.iter().zip(weights) {
            // A far point with a negative weight could otherwise take away more variance than there is.
            let limit =
                if weight < 0.0 { draw.normal.len() as f64 / dot(&draw.normal, &draw.normal) } else { 1.0 };
            self.covariance.add_outer_product(from_points * weight * limit, &draw.offset);
        }
    }
}

/// Standard normal vectors that cover the directions more evenly than independent ones would.
/// They come in opposite pairs, and each pair is at right angles to as many before it as can be.
fn spread_normals(axes: usize, count: usize, random: &mut ChaCha8Rng) -> Vec<Vec<f64>> {
    let mut normals = Vec::with_capacity(count + 1);
    let mut directions: Vec<Vec<f64>> = Vec::new();
    while normals.len() < count {
        if directions.len() == axes {
            directions.clear();
        }
        let mut direction: Vec<f64> = (0..axes).map(|_| standard_normal(random)).collect();
        let length = dot(&direction, &direction).sqrt();
        for earlier in &directions {
            let overlap = dot(&direction, earlier);
            add_scaled(&mut direction, -overlap, earlier);
        }
        let remainder = dot(&direction, &direction).sqrt();
        if remainder > 0.0 {
            scale(&mut direction, 1.0 / remainder);
            normals
                .extend([length, -length].map(|length| direction.iter().map(|part| part * length).collect()));
            directions.push(direction);
        }
    }
    normals.truncate(count);
    normals
}

/// A number from the standard normal distribution, by Marsaglia's polar method.
fn standard_normal(random: &mut ChaCha8Rng) -> f64 {
    loop {
        let [x, y] = [(); 2].map(|()| 2.0 * uniform(random) - 1.0);
        let squared_length = x * x + y * y;
        if squared_length > 0.0 && squared_length < 1.0 {
            return x * (-2.0 * log(squared_length) / squared_length).sqrt();
        }
    }
}

/// A number in [0, 1). It is made from the generator's raw bits, which no release of `rand` changes.
pub(super) fn uniform(random: &mut ChaCha8Rng) -> f64 {
    crate::seed::unit(random.next_u64())
}
