//! Amdahl's law and Gunther's universal scalability law, fitted to measured speed-ups.
//!
//! The universal law gives N threads a speed-up of N / (1 + σ (N − 1) + κ N (N − 1)), and Amdahl's
//! is the same with κ = 0. The noise of a timing is in proportion to it, so the fit makes least the
//! squares of the relative errors, measured / fitted − 1. Those are linear in σ and κ, which gives
//! the answer in closed form.

use std::fmt;

use serde::Serialize;

/// Amdahl's law: a share of the work is serial, and the rest divides evenly among the threads.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Amdahl {
    /// The serial share, from 0 to 1.
    pub serial_share: f64,
    /// The root mean square of the relative errors of the speed-ups on several threads.
    pub error: f64,
}

/// The universal scalability law, in which threads also pay for each other, so that there is a peak.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Universal {
    /// σ, the share of the work that waits its turn, from 0 to 1.
    pub contention: f64,
    /// κ, the cost of keeping each pair of threads in step, from 0 up.
    pub coherency: f64,
    /// The threads at which the law peaks, if it does. Far beyond the runs, this is only a guess.
    pub peak_threads: Option<f64>,
    /// The root mean square of the relative errors of the speed-ups on several threads.
    pub error: f64,
}

impl Amdahl {
    /// The best fit to `points` of threads and speed-up. It needs two different counts above one
    /// thread, since a single one would fit whatever it measured.
    pub fn fit(points: &[(f64, f64)]) -> Option<Self> {
        let equations = Equations::new(points, 2)?;
        let serial_share = equations.best_contention();
        Some(Self { serial_share, error: equations.error(serial_share, 0.0) })
    }

    /// The speed-up that the law gives so many `threads`.
    pub fn speedup(&self, threads: f64) -> f64 {
        speedup(threads, self.serial_share, 0.0)
    }
}

impl Universal {
    /// The best fit to `points` of threads and speed-up. It needs three different counts above one
    /// thread, since two would fit whatever they measured.
    pub fn fit(points: &[(f64, f64)]) -> Option<Self> {
        let equations = Equations::new(points, 3)?;
        // The best of all may have a parameter out of range. The best in range is then on an edge.
        let on_edges = [
            (equations.best_contention(), 0.0),
            (0.0, equations.best_coherency(0.0)),
            (1.0, equations.best_coherency(1.0)),
        ];
        let in_range = |&(sigma, kappa): &(f64, f64)| (0.0..=1.0).contains(&sigma) && kappa >= 0.0;
        let candidates = on_edges.into_iter().chain([equations.best_pair()]).filter(in_range);
        let (contention, coherency, error) = candidates
            .map(|(sigma, kappa)| (sigma, kappa, equations.error(sigma, kappa)))
            .min_by(|a, b| a.2.total_cmp(&b.2))?;
        let peak = ((1.0 - contention) / coherency).sqrt().max(1.0);
        let peak_threads = (coherency > NEGLIGIBLE_COHERENCY).then_some(peak);
        Some(Self { contention, coherency, peak_threads, error })
    }

    /// The speed-up that the law gives so many `threads`.
    pub fn speedup(&self, threads: f64) -> f64 {
        speedup(threads, self.contention, self.coherency)
    }
}

/// A κ this small is left by rounding, and would put the peak beyond a million threads.
const NEGLIGIBLE_COHERENCY: f64 = 1e-12;

fn speedup(threads: f64, sigma: f64, kappa: f64) -> f64 {
    threads / (1.0 + (sigma + kappa * threads) * (threads - 1.0))
}

/// For each point, the a, b and c with which its relative error is a σ + b κ − c.
struct Equations(Vec<[f64; 3]>);

const A: usize = 0;
const B: usize = 1;
const C: usize = 2;

impl Equations {
    /// Those of the points above one thread, if they have at `least` so many different counts.
    fn new(points: &[(f64, f64)], least: usize) -> Option<Self> {
        let is_usable = |&(threads, speedup): &(f64, f64)| {
            threads > 1.0 && speedup > 0.0 && (threads * speedup).is_finite()
        };
        let usable = || points.iter().copied().filter(is_usable);
        let mut counts = Vec::from_iter(usable().map(|(threads, _)| threads));
        counts.sort_by(f64::total_cmp);
        counts.dedup();
        let equation = |(threads, speedup): (f64, f64)| {
            let efficiency = speedup / threads;
            [efficiency * (threads - 1.0), speedup * (threads - 1.0), 1.0 - efficiency]
        };
        (counts.len() >= least).then(|| Self(usable().map(equation).collect()))
    }

    fn dot(&self, first: usize, second: usize) -> f64 {
        self.0.iter().map(|terms| terms[first] * terms[second]).sum()
    }

    /// The best σ in range, when κ is 0.
    fn best_contention(&self) -> f64 {
        (self.dot(A, C) / self.dot(A, A)).clamp(0.0, 1.0)
    }

    /// The best κ in range, for a given σ.
    fn best_coherency(&self, sigma: f64) -> f64 {
        ((self.dot(B, C) - sigma * self.dot(A, B)) / self.dot(B, B)).max(0.0)
    }

    /// The best σ and κ of any sign, from the normal equations.
    fn best_pair(&self) -> (f64, f64) {
        let (aa, ab, bb) = (self.dot(A, A), self.dot(A, B), self.dot(B, B));
        let (ac, bc, determinant) = (self.dot(A, C), self.dot(B, C), aa * bb - ab * ab);
        ((ac * bb - bc * ab) / determinant, (bc * aa - ac * ab) / determinant)
    }

    fn error(&self, sigma: f64, kappa: f64) -> f64 {
        let errors = self.0.iter().map(|[a, b, c]| a * sigma + b * kappa - c);
        (errors.map(|error| error * error).sum::<f64>() / self.0.len() as f64).sqrt()
    }
}

impl fmt::Display for Amdahl {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (share, error) = (100.0 * self.serial_share, 100.0 * self.error);
        write!(out, "serial share {share:.2}%, error {error:.1}%")
    }
}

impl fmt::Display for Universal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (contention, error) = (100.0 * self.contention, 100.0 * self.error);
        let coherency = self.peak_threads.map_or("0".into(), |_| format!("{:.1e}", self.coherency));
        write!(out, "contention {contention:.2}%, coherency {coherency}, error {error:.1}%")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LADDER: [f64; 12] = [1., 2., 3., 4., 6., 8., 12., 16., 24., 32., 48., 64.];

    /// The law as textbooks write it.
    fn points(sigma: f64, kappa: f64) -> [(f64, f64); 12] {
        LADDER.map(|n| (n, n / (1.0 + sigma * (n - 1.0) + kappa * n * (n - 1.0))))
    }

    #[test]
    fn known_parameters_are_found_again() {
        for share in [0.0, 0.004, 0.3, 1.0] {
            let points = LADDER.map(|n| (n, 1.0 / (share + (1.0 - share) / n)));
            let (amdahl, universal) =
                (Amdahl::fit(&points).unwrap(), Universal::fit(&points).unwrap());
            assert!((amdahl.serial_share - share).abs() < 1e-12 && amdahl.error < 1e-12);
            assert!((universal.contention - share).abs() < 1e-12, "{universal:?}");
            assert_eq!(universal.peak_threads, None);
        }
        let law = Universal::fit(&points(0.04, 0.0006)).unwrap();
        assert!((law.contention - 0.04).abs() < 1e-12 && (law.coherency - 0.0006).abs() < 1e-14);
        assert!((law.peak_threads.unwrap() - 40.0).abs() < 1e-9);
        assert!(law.speedup(40.0) > law.speedup(39.0).max(law.speedup(41.0)));
        assert!(Amdahl::fit(&points(0.04, 0.0006)).unwrap().error > 0.05);
    }

    #[test]
    fn with_noise_no_parameters_in_range_fit_better() {
        // The last two would have a negative parameter, if that were allowed.
        for (sigma, kappa) in [(0.02, 1e-4), (0.03, -1e-4), (-0.01, 3e-4)] {
            let mut points = points(sigma, kappa);
            for (point, noise) in
                points[1..].iter_mut().zip([1.01, 0.98, 1.02, 0.99].iter().cycle())
            {
                point.1 *= noise;
            }
            let error = |sigma: f64, kappa: f64| {
                let errors = points[1..].iter().map(|&(n, s)| s / speedup(n, sigma, kappa) - 1.0);
                (errors.map(|error| error * error).sum::<f64>() / 11.0).sqrt()
            };
            let law = Universal::fit(&points).unwrap();
            assert!(law.contention >= 0.0 && law.coherency >= 0.0);
            assert!((law.error - error(law.contention, law.coherency)).abs() < 1e-12);
            for (i, j) in (0..100).flat_map(|i| (0..100).map(move |j| (i, j))) {
                assert!(law.error <= error(f64::from(i) * 5e-4, f64::from(j) * 4e-6) + 1e-12);
            }
        }
    }

    #[test]
    fn a_law_needs_more_points_than_it_has_parameters() {
        let all = points(0.1, 0.001);
        let fitted =
            |points: &[_]| (Amdahl::fit(points).is_some(), Universal::fit(points).is_some());
        assert_eq!(fitted(&all[..2]), (false, false));
        assert_eq!(fitted(&all[..3]), (true, false));
        assert_eq!(fitted(&all[..4]), (true, true));
        assert_eq!(fitted(&[all[1]; 5]), (false, false));
    }
}
