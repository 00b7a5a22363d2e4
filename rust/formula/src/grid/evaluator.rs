//! Evaluates a tile on one thread: each stage in turn, keeping the values that later ones read.

use super::output::SharedOutput;
use super::sweep::{Cursor, sweep};
use super::tiling::{Tile, Tiling, points};
use super::{Invalid, Strided};
use crate::Machine;
use crate::interpreter::stages::{Source, Stage};

pub(super) struct TileEvaluator<'a> {
    stages: &'a [Stage],
    inputs: &'a [Strided<'a>],
    outputs: &'a [SharedOutput<'a>],
    invalid: Invalid,
    shape: &'a [usize],
    machines: Vec<Machine>,
    /// Each earlier stage's outputs over the current tile, row-major along its own axes.
    kept: Vec<Vec<Vec<f64>>>,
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
        tiling: &'a Tiling,
        inputs: &'a [Strided<'a>],
        outputs: &'a [SharedOutput<'a>],
        invalid: Invalid,
    ) -> Self {
        let size = |stage: &Stage| points(&tiling.extents, stage.axes);
        let machine = |s: &Stage| Machine::new(s.program.clone(), size(s).min(s.program.block()));
        let room = |s: &Stage| vec![vec![0.0; size(s)]; s.program.output_count()];
        let machines = stages.iter().map(machine).collect();
        let kept = stages[..stages.len() - 1].iter().map(room).collect();
        let kept_at = vec![None; stages.len()];
        Self { stages, inputs, outputs, invalid, shape: &tiling.shape, machines, kept, kept_at }
    }

    pub fn flags(&self) -> u64 {
        self.machines.iter().fold(0, |all, machine| all | machine.flags)
    }

    /// Write the tile's results, and return its first refused point, or `usize::MAX`.
    pub fn fill(&mut self, tile: &Tile) -> usize {
        let mut refused = usize::MAX;
        for (number, stage) in self.stages.iter().enumerate() {
            let origin = Some(along(&tile.origin, stage.axes, 0));
            if std::mem::replace(&mut self.kept_at[number], origin.clone()) == origin {
                continue;
            }
            let (earlier, later) = self.kept.split_at_mut(number);
            let cursor = |values, at, strides: &[isize]| Cursor {
                values,
                at,
                strides: along(strides, stage.axes, 0),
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
                (&mut self.machines[number], along(&tile.extents, stage.axes, 1));
            let block = stage.program.block();
            if let Some(kept) = later.first_mut() {
                cursors.push(cursor(&[], 0, &strides(&tile.extents, stage.axes)));
                sweep(machine, block, &extents, &mut cursors, |machine, runs, len| {
                    for (i, kept) in kept.iter_mut().enumerate() {
                        kept[runs[0].0..][..len].copy_from_slice(machine.output(i, len));
                    }
                });
            } else {
                let first = tile.first_point as isize;
                cursors.push(cursor(&[], first, &strides(self.shape, u64::MAX)));
                sweep(machine, block, &extents, &mut cursors, |machine, runs, len| {
                    for (i, output) in self.outputs.iter().enumerate() {
                        let values = machine.output(i, len);
                        refused = refused.min(write_runs(values, runs, output, self.invalid));
                        let (at, len) = runs[runs.len() - 1];
                        output.address(at + len).into_iter().for_each(|x| machine.prefetch(x));
                    }
                });
            }
        }
        refused
    }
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
