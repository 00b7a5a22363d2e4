//! Growth rates from unevenly spaced readings, after ASTM E647, appendix X1.
//!
//! Every window is taken about its own middle reading, so large cycle counts cost no digits.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use cracklife_formula::simd::{self, Kernel, Level, Simd, Vector};
use cracklife_formula::threads::{Interrupted, Workers};

/// Rates in one thread's chunk of work.
const CHUNK: usize = 32768;
/// The readings behind the widest vector of the widest windows.
const TAIL: usize = 2 * simd::WIDEST + 8;
/// Vectors of windows whose sums are formed before any is solved.
const STRIP: usize = 16;
/// Numbers in a cache line.
const LINE: usize = 8;
/// How far ahead of the arithmetic memory is asked for, in bytes.
const AHEAD: usize = 2048;
/// Below this share of its terms, the determinant of the normal equations has lost four digits.
const WELL_POSED: f64 = 1e-4;

/// The number of readings behind one rate: 2 is the secant, 3 the parabola through three readings,
/// and 5, 7 or 9 the least-squares parabola.
#[derive(Debug, Clone, Copy)]
pub struct Window(usize);

impl Window {
    pub fn new(readings: usize) -> Option<Self> {
        matches!(readings, 2 | 3 | 5 | 7 | 9).then_some(Self(readings))
    }

    /// How many rates that many readings give.
    pub fn rates(self, readings: usize) -> usize {
        (readings + 1).saturating_sub(self.0)
    }
}

/// Specimens of `readings` readings each, row after row. A single row is shared by all specimens.
pub struct Batch<'a> {
    pub cycles: &'a [f64],
    pub length: &'a [f64],
    pub readings: usize,
}

impl Batch<'_> {
    /// Write each window's length and rate, and return whether every window had them.
    ///
    /// A window with a reading that is not finite, or cycles that do not rise, gets NaN.
    pub fn rates(
        &self,
        window: Window,
        level: Level,
        workers: &mut Workers,
        fitted: &mut [f64],
        rate: &mut [f64],
    ) -> Result<bool, Interrupted> {
        let per_row = window.rates(self.readings);
        let chunks: Vec<_> =
            fitted.chunks_mut(CHUNK).zip(rate.chunks_mut(CHUNK)).map(Mutex::new).collect();
        let complete = AtomicBool::new(true);
        let work = |_: &mut (), chunk: usize| {
            let mut outputs = chunks[chunk].lock().expect("each chunk is locked once");
            let (fitted, rate) = &mut *outputs;
            let mut done = 0;
            while done < rate.len() {
                let at = chunk * CHUNK + done;
                let (row, first) = (at / per_row, at % per_row);
                let count = (per_row - first).min(rate.len() - done);
                let [cycles, length] = [self.cycles, self.length].map(|values| {
                    &values[(row * self.readings + first) % values.len()..][..count + window.0 - 1]
                });
                let (fitted, rate) = (&mut fitted[done..][..count], &mut rate[done..][..count]);
                if !run(window, level, cycles, length, fitted, rate) {
                    complete.store(false, Relaxed);
                }
                done += count;
            }
        };
        workers.run(chunks.len(), || (), work)?;
        Ok(complete.into_inner())
    }
}

fn run(
    window: Window,
    level: Level,
    cycles: &[f64],
    length: &[f64],
    fitted: &mut [f64],
    rate: &mut [f64],
) -> bool {
    if simd::dispatch_at(level, Sweep { window, cycles, length, fitted, rate }) {
        return true;
    }
    let mut complete = true;
    for (i, (n, a)) in cycles.windows(window.0).zip(length.windows(window.0)).enumerate() {
        let usable = rising(n) && n.iter().chain(a).all(|x| x.is_finite());
        if usable && window.0 > 3 && rate[i].is_nan() {
            (fitted[i], rate[i]) = lopsided(n, a);
        }
        if !(usable && (fitted[i] + rate[i]).is_finite()) {
            (fitted[i], rate[i], complete) = (f64::NAN, f64::NAN, false);
        }
    }
    complete
}

fn rising(cycles: &[f64]) -> bool {
    cycles.windows(2).all(|pair| pair[0] < pair[1])
}

/// Every window, a vector at a time. Gives false if any needs a second look.
struct Sweep<'a> {
    window: Window,
    cycles: &'a [f64],
    length: &'a [f64],
    fitted: &'a mut [f64],
    rate: &'a mut [f64],
}

impl Kernel for Sweep<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> bool {
        // Only the widest level has the registers for two sets of sums.
        if Vector::<S, 1>::LANES == simd::WIDEST {
            self.by::<S, 2>(simd)
        } else {
            self.by::<S, 1>(simd)
        }
    }
}

impl Sweep<'_> {
    #[inline(always)]
    fn by<S: Simd, const K: usize>(self, simd: S) -> bool {
        match self.window.0 {
            2 => sweep::<S, K, 2>(simd, self),
            3 => sweep::<S, K, 3>(simd, self),
            5 => sweep::<S, K, 5>(simd, self),
            7 => sweep::<S, K, 7>(simd, self),
            _ => sweep::<S, K, 9>(simd, self),
        }
    }
}

#[inline(always)]
fn sweep<S: Simd, const K: usize, const N: usize>(simd: S, job: Sweep) -> bool {
    let Sweep { cycles, length, fitted, rate, .. } = job;
    let (lanes, zero) = (Vector::<S, K>::LANES, Vector::<S, K>::splat(simd, 0.0));
    let whole = rate.len() / lanes * lanes;
    // The total is finite only if every rate is.
    let (mut total, mut rises) = (zero, zero.equals(zero));
    let streams = [cycles, length, fitted, rate].map(|stream| stream.as_ptr().addr());
    // The solving waits for its division, so it has a loop of its own, in which many can overlap.
    let mut strip = [[zero; 8]; STRIP];
    for first in (0..whole).step_by(STRIP * lanes) {
        let points = first..whole.min(first + STRIP * lanes);
        for (at, kept) in points.clone().step_by(lanes).zip(&mut strip) {
            let (cycles, length) = (&cycles[at..][..lanes + N - 1], &length[at..][..lanes + N - 1]);
            // Vectors shorter than a line are slow enough for the CPU's own prefetching.
            for line in (0..lanes / LINE).map(|line| at + line * LINE) {
                streams.iter().for_each(|stream| simd::prefetch(stream + AHEAD + 8 * line));
            }
            *kept = sums::<S, K, N>(simd, cycles, length);
            rises = rises & Vector::<S, K>::load(simd, cycles, 0).lt(Vector::load(simd, cycles, 1));
        }
        let [fitted, rate] = [&mut *fitted, &mut *rate].map(|x| &mut x[points.clone()]);
        let outputs = fitted.chunks_exact_mut(lanes).zip(rate.chunks_exact_mut(lanes));
        for ((fitted, rate), kept) in outputs.zip(&strip) {
            let (a, slope) = solve::<S, K, N>(*kept);
            total = total + slope;
            a.store(fitted, 0);
            slope.store(rate, 0);
        }
    }
    let mut clean = ((total * zero).equals(zero) & rises).all();
    if whole < rate.len() {
        // The tail takes the same arithmetic, so that a rate does not depend on its position.
        let (mut n, mut a) = ([0.0; TAIL], [0.0; TAIL]);
        n[..cycles.len() - whole].copy_from_slice(&cycles[whole..]);
        a[..length.len() - whole].copy_from_slice(&length[whole..]);
        let results = solve::<S, K, N>(sums::<S, K, N>(simd, &n, &a));
        let mut slope = [0.0; TAIL];
        results.0.store(&mut a, 0);
        results.1.store(&mut slope, 0);
        for i in whole..rate.len() {
            (fitted[i], rate[i]) = (a[i - whole], slope[i - whole]);
            clean &= (fitted[i] + rate[i]).is_finite();
        }
    }
    clean && rising(&cycles[whole..]) && (cycles[cycles.len() - 1] - cycles[0]).is_finite()
}

/// For one vector of neighbouring windows: the middle length, and the sums of u^k and of y u^k,
/// with u and y the cycles and the length from the middle reading. Two or three readings need no
/// sums, and give their u and y.
#[inline(always)]
fn sums<S: Simd, const K: usize, const N: usize>(
    simd: S,
    cycles: &[f64],
    length: &[f64],
) -> [Vector<S, K>; 8] {
    let (n0, a0) = (Vector::<S, K>::load(simd, cycles, N / 2), Vector::load(simd, length, N / 2));
    let (u, y) = (Vector::load(simd, cycles, 0) - n0, Vector::load(simd, length, 0) - a0);
    if N <= 3 {
        let v = Vector::load(simd, cycles, N - 1) - n0;
        let z = Vector::load(simd, length, N - 1) - a0;
        return [a0, u, y, v, z, z, z, z];
    }
    let u2 = u * u;
    let (mut s1, mut s2, mut s3, mut s4) = (u, u2, u2 * u, u2 * u2);
    let (mut t0, mut t1, mut t2) = (y, u * y, u2 * y);
    for j in 1..N {
        if j != N / 2 {
            let (u, y) = (Vector::load(simd, cycles, j) - n0, Vector::load(simd, length, j) - a0);
            let u2 = u * u;
            (s1, s2, s3, s4) = (s1 + u, s2 + u2, u2.mul_add(u, s3), u2.mul_add(u2, s4));
            (t0, t1, t2) = (t0 + y, u.mul_add(y, t1), u2.mul_add(y, t2));
        }
    }
    [a0, s1, s2, s3, s4, t0, t1, t2]
}

/// The length and rate from [`sums`]; a NaN rate where it is ill posed.
#[inline(always)]
fn solve<S: Simd, const K: usize, const N: usize>(
    sums: [Vector<S, K>; 8],
) -> (Vector<S, K>, Vector<S, K>) {
    let [a0, u, y, v, z, ..] = sums;
    if N == 2 {
        return (y.mul_add(y.like(0.5), a0), y / u);
    }
    if N == 3 {
        return (a0, (y * v * v - z * u * u) / (u * v * (v - u)));
    }
    let [_, s1, s2, s3, s4, t0, t1, t2] = sums;
    // Eliminating the constant term leaves [p q; q r] [b1; b2] = [v; w].
    let minus_mean = u.like(-1.0 / N as f64);
    let (m1, m2) = (s1 * minus_mean, s2 * minus_mean);
    let (p, q, r) = (m1.mul_add(s1, s2), m1.mul_add(s2, s3), m2.mul_add(s2, s4));
    let (v, w) = (m1.mul_add(t0, t1), m2.mul_add(t0, t2));
    let minus_q = q * u.like(-1.0);
    let determinant = minus_q.mul_add(q, p * r);
    let posed = (p * r * u.like(WELL_POSED)).lt(determinant);
    let inverse = posed.select(u.like(1.0) / determinant, u.like(f64::NAN));
    let (b1, b2) = (minus_q.mul_add(w, v * r) * inverse, minus_q.mul_add(v, w * p) * inverse);
    (b2.mul_add(m2, b1.mul_add(m1, t0.mul_add(u.like(1.0 / N as f64), a0))), b1)
}

/// The least-squares parabola of a window with a reading far from the rest, by Gram-Schmidt.
///
/// The square term is u (u − far), which vanishes at that reading instead of being swamped by it.
fn lopsided(cycles: &[f64], length: &[f64]) -> (f64, f64) {
    let (count, middle) = (cycles.len(), cycles.len() / 2);
    let u: Vec<f64> = cycles.iter().map(|n| n - cycles[middle]).collect();
    let far = if -u[0] > u[count - 1] { u[0] } else { u[count - 1] };
    let centred = |mut values: Vec<f64>| {
        let mean = values.iter().sum::<f64>() / count as f64;
        values.iter_mut().for_each(|x| *x -= mean);
        (mean, values)
    };
    let dot = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| x * y).sum::<f64>();
    let (square_mean, mut square) = centred(u.iter().map(|u| u * (u - far)).collect());
    let (y_mean, mut y) = centred(length.iter().map(|a| a - length[middle]).collect());
    let (u_mean, u) = centred(u);
    let [square_slope, y_slope] = [&mut square, &mut y].map(|values| {
        let slope = dot(values, &u) / dot(&u, &u);
        values.iter_mut().zip(&u).for_each(|(x, u)| *x -= slope * u);
        slope
    });
    let b2 = dot(&y, &square) / dot(&square, &square);
    let b1 = y_slope - b2 * square_slope;
    (length[middle] + (y_mean - b1 * u_mean - b2 * square_mean), b1 - b2 * far)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rates(level: Level, window: usize, cycles: &[f64], length: &[f64]) -> Vec<f64> {
        let window = Window::new(window).unwrap();
        let count = window.rates(cycles.len());
        let (mut fitted, mut rate) = (vec![0.0; count], vec![0.0; count]);
        assert!(run(window, level, cycles, length, &mut fitted, &mut rate));
        [fitted, rate].concat()
    }

    #[test]
    fn every_vector_level_agrees_with_the_portable_one() {
        let cycles: Vec<f64> = (0..203).map(|i| f64::from(1000 * i + i * i * 37 % 700)).collect();
        let length: Vec<f64> = cycles.iter().map(|n| 0.01 * (n * 1e-5).exp()).collect();
        for level in Level::available() {
            for window in [2, 3, 5, 7, 9] {
                let portable = rates(Level::Portable, window, &cycles, &length);
                for (got, want) in rates(level, window, &cycles, &length).iter().zip(portable) {
                    assert!((got / want - 1.0).abs() < 1e-13, "{level:?}, {window} readings");
                }
            }
        }
    }
}
