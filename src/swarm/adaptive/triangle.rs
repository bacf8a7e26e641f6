//! The little linear algebra that the adaptive strategy needs.
//!
//! A library would be free to change the order of its sums, and with it the course of a seeded search.

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Adds `factor` times `vector` to `sum`.
pub(super) fn add_scaled(sum: &mut [f64], factor: f64, vector: &[f64]) {
    for (sum, part) in sum.iter_mut().zip(vector) {
        *sum += factor * part;
    }
}

pub(super) fn scale(vector: &mut [f64], factor: f64) {
    for part in vector {
        *part *= factor;
    }
}

/// The lower triangle of a square matrix, whose upper triangle is either its mirror image or zero.
pub(super) struct Triangle {
    /// Each row ends on the diagonal.
    rows: Vec<Vec<f64>>,
}

impl Triangle {
    pub fn identity(size: usize) -> Self {
        let row = |row: usize| (0..=row).map(|column| f64::from(column == row)).collect();
        Self { rows: (0..size).map(row).collect() }
    }

    pub fn diagonal(&self) -> impl Iterator<Item = f64> {
        self.rows.iter().enumerate().map(|(index, row)| row[index])
    }

    pub fn scale(&mut self, factor: f64) {
        for row in &mut self.rows {
            scale(row, factor);
        }
    }

    /// Adds `factor` times the outer product of a vector with itself, to a symmetric matrix.
    pub fn add_outer_product(&mut self, factor: f64, vector: &[f64]) {
        for (row, part) in self.rows.iter_mut().zip(vector) {
            add_scaled(row, factor * part, vector);
        }
    }

    /// The product of a triangular matrix and a vector.
    pub fn times(&self, vector: &[f64]) -> Vec<f64> {
        self.rows.iter().map(|row| dot(row, vector)).collect()
    }

    /// The Cholesky factor of a symmetric matrix: the triangular L for which L Lᵀ is that matrix.
    /// There is none unless the matrix is positive definite.
    pub fn cholesky(&self) -> Option<Self> {
        let mut rows: Vec<Vec<f64>> = Vec::with_capacity(self.rows.len());
        for (index, source) in self.rows.iter().enumerate() {
            let mut row = Vec::with_capacity(index + 1);
            for (column, earlier) in rows.iter().enumerate() {
                row.push((source[column] - dot(&row, earlier)) / earlier[column]);
            }
            let square = source[index] - dot(&row, &row);
            row.push((square > 0.0 && square.is_finite()).then(|| square.sqrt())?);
            rows.push(row);
        }
        Some(Self { rows })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_positive_definite_matrix_has_a_cholesky_factor() {
        let mut matrix = Triangle { rows: vec![vec![4.0], vec![12.0, 37.0], vec![-16.0, -43.0, 98.0]] };
        assert_eq!(matrix.cholesky().unwrap().rows, [vec![2.0], vec![6.0, 1.0], vec![-8.0, 5.0, 3.0]]);
        matrix.add_outer_product(-9.0, &[0.0, 0.0, 1.0]);
        assert!(matrix.cholesky().is_none());
    }
}
