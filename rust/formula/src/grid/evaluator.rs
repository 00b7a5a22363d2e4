//! Evaluates a tile on one thread: each stage in turn, keeping the values that later ones read.

use super::output::SharedOutput;
use super::sweep::{Cursor, sweep};
use super::tiling::{MOST_KEPT, Tile, Tiling, points};
use super::{Invalid, Strided};
use crate::interpreter::stages::{Source, Stage};
use crate::{Machine, simd};

/// One thread's memory for a plan. It serves grids of any size.
pub(super) struct Scratch {
    machines: Vec<Machine>,
    /// Each earlier stage's outputs over the current tile, row-major along its own axes.
    kept: Vec<Vec<Vec<f64>>>,
}

impl Scratch {
    pub fn new(stages: &[Stage]) -> Self {
        let capacity = |stage: &Stage| match stage.axes.count_ones() {
            0 => 1,
            // Room for whole rows, so that an input which is the same in each is copied once.
            2.. if stage.program.is_light() => MOST_KEPT,
            _ => stage.program.block(),
        };
        let machine = |stage: &Stage| Machine::new(stage.program.clone(), capacity(stage));
        let room = |stage: &Stage| vec![Vec::new(); stage.program.output_count()];
        let kept = stages[..stages.len() - 1].iter().map(room).collect();
        Self { machines: stages.iter().map(machine).collect(), kept }
    }

    /// The flags that were raised since they were last taken.
    pub fn take_flags(&mut self) -> u64 {
        self.machines.iter_mut().fold(0, |all, machine| all | std::mem::take(&mut machine.flags))
    }
}

pub(super) struct TileEvaluator<'a> {
    stages: &'a [Stage],
    inputs: &'a [Strided<'a>],
    outputs: &'a [SharedOutput<'a>],
    invalid: Invalid,
    shape: &'a [usize],
    pub scratch: Scratch,
    /// The origin, along its own axes, of the tile for which each stage was last evaluated.
    kept_at: Vec<Option<Vec<usize>>>,
}

/// Row-major strides of an array that has only `axes`; 0 along the others.
fn strides(extents: &[usize], axes: u64) -> Vec<isize> {
    let stride = |i: usize| points(&extents[i + 1..], axes >> (i + 1)) as isize;
    (0..extents.len()).map(|i| if axes >> i & 1 == 1 { stride(i) } else { 0 }).collect()
}

/// The entries for `axes`, padded in front with `padding` to at least two, as [`sweep`] needs.
fn along<T: Copy>(entries: &[T], axes: u64, padding: T) -> Vec<T> {
    let chosen = entries.iter().enumerate().filter(|(i, _)| axes >> i & 1 == 1);
    (axes.count_ones()..2).map(|_| padding).chain(chosen.map(|(_, &entry)| entry)).collect()
}

impl<'a> TileEvaluator<'a> {
    pub fn new(
        stages: &'a [Stage],
        mut scratch: Scratch,
        tiling: &'a Tiling,
        inputs: &'a [Strided<'a>],
        outputs: &'a [SharedOutput<'a>],
        invalid: Invalid,
    ) -> Self {
        for (stage, kept) in stages.iter().zip(&mut scratch.kept) {
            let size = points(&tiling.extents, stage.axes);
            kept.iter_mut().for_each(|values| values.resize(size, 0.0));
        }
        let kept_at = vec![None; stages.len()];
        Self { stages, inputs, outputs, invalid, shape: &tiling.shape, scratch, kept_at }
    }

    /// Write the tile's results, and return its first refused point, or `usize::MAX`.
    pub fn fill(&mut self, tile: &Tile) -> usize {
        let mut refused = usize::MAX;
        for (number, stage) in self.stages.iter().enumerate() {
            let origin = Some(along(&tile.origin, stage.axes, 0));
            if std::mem::replace(&mut self.kept_at[number], origin.clone()) == origin {
                continue;
            }
            let (earlier, later) = self.scratch.kept.split_at_mut(number);
            let cursor = |values, at, strides: &[isize]| {
                Cursor::new(values, at, along(strides, stage.axes, 0))
            };
            let mut cursors: Vec<Cursor> = (stage.sources.iter())
                .map(|source| match *source {
                    Source::Input(i) => {
                        let input = &self.inputs[i];
                        cursor(input.values, input.position(&tile.origin), &input.strides)
                    }
                    Source::Stage { stage, output } => {
                        let strides = strides(&tile.extents, self.stages[stage].axes);
                        cursor(&earlier[stage][output], 0, &strides)
                    }
                })
                .collect();
            let (machine, extents) =
                (&mut self.scratch.machines[number], along(&tile.extents, stage.axes, 1));
            let block = stage.program.block();
            if let Some(kept) = later.first_mut() {
                cursors.push(cursor(&[], 0, &strides(&tile.extents, stage.axes)));
                sweep(machine, block, &extents, &mut cursors, |machine, runs, len| {
                    machine.run(len);
                    for (i, kept) in kept.iter_mut().enumerate() {
                        kept[runs[0].0..][..len].copy_from_slice(machine.output(i, len));
                    }
                });
            } else {
                let first = tile.first_point as isize;
                cursors.push(cursor(&[], first, &strides(self.shape, u64::MAX)));
                let (stretch, mut done) = (tile.stretch(self.shape), 0);
                sweep(machine, block, &extents, &mut cursors, |machine, runs, len| {
                    let room = stretch - done % stretch;
                    let found = write_block(machine, runs, room, self.outputs, self.invalid);
                    (refused, done) = (refused.min(found), done + len);
                });
            }
        }
        refused
    }
}

/// Evaluate a block into the outputs, and return the first point to refuse, or `usize::MAX`.
///
/// From the block's first point on, `room` points in a row are this tile's, and not yet written.
fn write_block(
    machine: &mut Machine,
    runs: &[(usize, usize)],
    room: usize,
    outputs: &[SharedOutput],
    invalid: Invalid,
) -> usize {
    let (len, (at, last_len)) = (runs.iter().map(|run| run.1).sum(), runs[runs.len() - 1]);
    for address in outputs.iter().filter_map(|output| output.address(at + last_len)) {
        machine.prefetch(address);
    }
    let place = match (outputs, runs) {
        // SAFETY: the points lie in this tile, tiles do not overlap, and each goes to one thread.
        ([output], [_]) => unsafe { output.numbers(at, room) },
        _ => &mut [],
    };
    if machine.run_into(len, place) {
        let refuses = invalid == Invalid::Refuse && simd::any_nan(&place[..len]);
        let lane = refuses.then(|| place.iter().position(|x| x.is_nan())).flatten();
        return lane.map_or(usize::MAX, |lane| at + lane);
    }
    let write = |(i, output)| write_runs(machine.output(i, len), runs, output, invalid);
    outputs.iter().enumerate().map(write).fold(usize::MAX, usize::min)
}

/// Write a block's runs, and return the first point to refuse, or `usize::MAX`.
fn write_runs(
    mut values: &[f64],
    runs: &[(usize, usize)],
    output: &SharedOutput,
    invalid: Invalid,
) -> usize {
    let mut refused = usize::MAX;
    for &(at, len) in runs {
        let (run, rest) = values.split_at(len);
        // SAFETY: the run lies in this tile, tiles do not overlap, and each goes to one thread.
        let nan = unsafe { output.write(at, run) };
        if nan
            && invalid == Invalid::Refuse
            && let Some(lane) = run.iter().position(|x| x.is_nan())
        {
            refused = refused.min(at + lane);
        }
        values = rest;
    }
    refused
}
