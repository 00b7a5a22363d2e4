//! Draws a block of samples, finds their lives and tallies them, all within the cache.

use super::inspection::Inspector;
use super::{Histogram, Inspections, Normals, RandomLife, Tally};
use crate::life::Stop;
use cracklife_formula::threads::{Interrupted, Workers};
use cracklife_formula::{BLOCK, Machine};

/// Blocks that one thread sums in a row. The sums of chunks are added in order.
const CHUNK: u64 = 16;

/// A stretch of one stream of samples.
pub struct Run<'a> {
    pub key: [u64; 2],
    /// The index of the first sample, a multiple of [`BLOCK`].
    pub first: u64,
    pub count: u64,
    /// Rising.
    pub times: &'a [f64],
    /// For importance sampling: sample `i` is drawn about centre `i` modulo their number.
    pub centres: &'a [Vec<f64>],
    pub inspections: Option<&'a Inspections>,
}

impl Run<'_> {
    /// For each bin of a histogram, the number of times in the bins before it. A binary search for
    /// each life would cost half as much as the life.
    fn earlier_times(&self) -> Vec<u32> {
        let mut earlier = Vec::with_capacity(Histogram::BINS);
        for (count, &time) in (0..).zip(self.times) {
            earlier.resize(Histogram::bin(time) + 1, count);
        }
        earlier
    }

    /// The standard normal density at `u` over that of the mixture which was sampled.
    fn weight(&self, u: &[f64]) -> f64 {
        let ratio = |centre: &Vec<f64>| {
            centre.iter().zip(u).map(|(c, u)| c * (u - 0.5 * c)).sum::<f64>().exp()
        };
        match self.centres.len() {
            0 => 1.0,
            count => count as f64 / self.centres.iter().map(ratio).sum::<f64>(),
        }
    }
}

struct Sampler<'a> {
    run: &'a Run<'a>,
    earlier: &'a [u32],
    normals: Normals,
    machine: Machine,
    inspector: Option<Inspector<'a>>,
    u: Vec<[f64; BLOCK]>,
    /// The life, the final length, the stop and the initial length.
    results: [[f64; BLOCK]; 4],
    point: Vec<f64>,
    tally: Tally,
    chunks: Vec<(usize, Vec<f64>)>,
}

impl RandomLife {
    /// The same to the last bit for any number of threads.
    pub fn tally(&self, run: &Run, workers: &mut Workers) -> Result<Tally, Interrupted> {
        assert!(run.first.is_multiple_of(BLOCK as u64) && !run.times.is_empty());
        assert!(run.centres.iter().all(|centre| centre.len() == self.size()));
        let blocks = run.count.div_ceil(BLOCK as u64);
        let cells = run.times.len() * (Tally::WEIGHTS + self.size());
        let earlier = run.earlier_times();
        let start = || Sampler {
            run,
            earlier: &earlier,
            normals: Normals::new(run.key),
            machine: Machine::new(self.life(), BLOCK),
            inspector: run.inspections.map(|inspections| Inspector::new(inspections, self)),
            u: vec![[0.0; BLOCK]; self.size()],
            results: [[0.0; BLOCK]; 4],
            point: vec![0.0; self.size()],
            tally: Tally::default(),
            chunks: Vec::new(),
        };
        let samplers = workers.run(blocks.div_ceil(CHUNK) as usize, start, |sampler, chunk| {
            let mut sums = vec![0.0; cells];
            for block in chunk as u64 * CHUNK..blocks.min((chunk as u64 + 1) * CHUNK) {
                let done = block * BLOCK as u64;
                let (first, len) =
                    (run.first + done, (run.count - done).min(BLOCK as u64) as usize);
                sampler.draw(first, len);
                sampler.count(first, len);
                sampler.sum(len, &mut sums);
            }
            sampler.tally.flags |= sampler.machine.flags;
            sampler.chunks.push((chunk, sums));
        })?;
        let mut chunks: Vec<_> = samplers.iter().flat_map(|sampler| &sampler.chunks).collect();
        chunks.sort_by_key(|chunk| chunk.0);
        let mut total = Tally { sums: vec![0.0; cells], ..Tally::default() };
        for (_, sums) in chunks {
            total.sums.iter_mut().zip(sums).for_each(|(sum, more)| *sum += more);
        }
        samplers.iter().for_each(|sampler| total.merge_counts(&sampler.tally));
        Ok(total)
    }
}

impl Sampler<'_> {
    fn draw(&mut self, first: u64, len: usize) {
        self.normals.fill(first / BLOCK as u64, &mut self.u);
        let centres = self.run.centres;
        for (i, column) in self.u.iter_mut().enumerate() {
            if !centres.is_empty() {
                let turns = centres.iter().cycle().skip((first % centres.len() as u64) as usize);
                column.iter_mut().zip(turns).for_each(|(u, centre)| *u += centre[i]);
            }
            self.machine.input(i, len).copy_from_slice(&column[..len]);
        }
        self.machine.run(len);
        for (i, column) in self.results.iter_mut().enumerate() {
            column[..len].copy_from_slice(self.machine.output(i, len));
        }
    }

    /// Count the block's lives, and give each sample with no answer a life of 0.
    fn count(&mut self, first: u64, len: usize) {
        let ([lives, _, stops, _], tally) = (&mut self.results, &mut self.tally);
        // Most blocks end in one way throughout. A fold without an early exit vectorises.
        let (stop, pairs) = (stops[0], lives[..len].iter().zip(&stops[..len]));
        if pairs.fold(true, |alike, (life, &x)| alike & !life.is_nan() & (x == stop)) {
            let lives_of = if left_the_model(stop) { &mut tally.bounded } else { &mut tally.known };
            lives[..len].iter().for_each(|&life| lives_of.add(life));
            tally.stops[stop as usize] += len as u64;
            return;
        }
        for i in 0..len {
            if lives[i].is_nan() || stops[i].is_nan() {
                (lives[i], stops[i]) = (0.0, code(Stop::Invalid));
                self.point.iter_mut().zip(&self.u).for_each(|(u, column)| *u = column[i]);
                tally.note_invalid(first + i as u64, &self.point);
            }
            if left_the_model(stops[i]) { &mut tally.bounded } else { &mut tally.known }
                .add(lives[i]);
        }
        for (stop, count) in (0..).zip(&mut tally.stops) {
            *count += stops[..len].iter().filter(|&&x| x == f64::from(stop)).count() as u64;
        }
    }

    fn sum(&mut self, len: usize, sums: &mut [f64]) {
        let Self {
            run, earlier, results: [lives, ends, stops, starts], u, point, inspector, ..
        } = self;
        let (width, last) = (Tally::WEIGHTS + u.len(), run.times[run.times.len() - 1]);
        let (mut failed, mut count) = ([0; BLOCK + 1], 0);
        for (i, &life) in lives[..len].iter().enumerate() {
            failed[count] = i;
            count += usize::from(life <= last);
        }
        let failed = &failed[..count];

        let mut weights = [1.0; BLOCK];
        if inspector.is_some() || !run.centres.is_empty() {
            for (weight, &i) in weights.iter_mut().zip(failed) {
                point.iter_mut().zip(&*u).for_each(|(u, column)| *u = column[i]);
                let escape = |it: &mut Inspector| it.escape(point, lives[i], starts[i], ends[i]);
                *weight = run.weight(point) * inspector.as_mut().map_or(1.0, escape);
            }
        }

        // One short loop for each job, so that many samples are in flight at once.
        let mut rows = [0; BLOCK];
        for (row, &i) in rows.iter_mut().zip(failed) {
            let mut time = earlier[Histogram::bin(lives[i])] as usize;
            while run.times[time] < lives[i] {
                time += 1;
            }
            *row = time * width;
        }
        let samples = || failed.iter().map(|&i| i % BLOCK).zip(&rows).zip(&weights);
        for ((i, &row), &weight) in samples() {
            let moments = &mut sums[row + 2 * usize::from(left_the_model(stops[i]))..][..2];
            (moments[0], moments[1]) = (moments[0] + weight, moments[1] + weight * weight);
        }
        for (at, columns) in (Tally::WEIGHTS..).step_by(2).zip(u.chunks(2)) {
            for ((i, &row), &weight) in samples() {
                if let [first, second] = columns {
                    let means = &mut sums[row + at..][..2];
                    (means[0], means[1]) =
                        (means[0] + weight * first[i], means[1] + weight * second[i]);
                } else {
                    sums[row + at] += weight * columns[0][i];
                }
            }
        }
    }
}

fn code(stop: Stop) -> f64 {
    f64::from(stop as i8)
}

fn left_the_model(stop: f64) -> bool {
    stop == code(Stop::ModelLimit) || stop == code(Stop::Invalid)
}
