//! A loop with state: repeats a program on a block of points until each has set its `done` flag.

use std::sync::Arc;

use crate::{Frame, Machine, Program, Worker};

/// A point that needs more attempts than this gets NaN.
const MOST_STEPS: usize = 2000;

/// The first machine starts the loop from the routine's arguments. The second is the loop's body:
/// it takes the loop-carried values, and then the arguments that follow the states. Both give the
/// loop-carried values, of which the states are the first, and then the `done` flag.
pub(super) struct Stepper {
    machines: [Machine; 2],
    states: usize,
    carried: usize,
    /// The loop-carried values, by column, between one attempt's outputs and the next one's inputs.
    table: Vec<f64>,
    /// The point in each lane.
    points: Vec<usize>,
    /// Lanes (from, to) that fill the gaps left by finished points.
    moves: Vec<(usize, usize)>,
}

impl Stepper {
    pub fn new(programs: &[Arc<Program>; 2], states: usize, capacity: usize) -> Self {
        let carried = programs[1].output_count() - 1;
        let machines = programs.clone().map(|program| Machine::new(program, capacity));
        let table = vec![0.0; carried * capacity];
        Self { machines, states, carried, table, points: Vec::new(), moves: Vec::new() }
    }
}

impl Worker for Stepper {
    fn run(&mut self, frame: &mut Frame) {
        let Self { machines, states, carried, table, points, moves } = self;
        let (states, carried, args) = (*states, *carried, frame.arg_count());
        (0..args).for_each(|i| frame.copy_arg(i, machines[0].input(i, frame.len)));
        (states..args).for_each(|i| {
            frame.copy_arg(i, machines[1].input(carried + i - states, frame.len));
        });
        points.clear();
        points.extend(0..frame.len);
        for attempt in 0..=MOST_STEPS {
            let (len, machine) = (points.len(), &mut machines[attempt.min(1)]);
            machine.run(len);
            for (i, column) in table.chunks_exact_mut(len).take(carried).enumerate() {
                column.copy_from_slice(machine.output(i, len));
            }
            moves.clear();
            let done = machine.output(carried, len);
            for lane in (0..len).rev().filter(|&lane| done[lane] != 0.0) {
                let point = points.swap_remove(lane);
                (0..states).for_each(|i| frame.result(i)[point] = table[i * len + lane]);
                moves.push((points.len(), lane));
            }
            if points.is_empty() {
                return;
            }
            for i in 0..carried + args - states {
                let column = machines[1].input(i, len);
                if i < carried {
                    column.copy_from_slice(&table[i * len..][..len]);
                }
                moves.iter().for_each(|&(from, to)| column[to] = column[from]);
            }
        }
        for &point in &*points {
            (0..states).for_each(|i| frame.result(i)[point] = f64::NAN);
        }
    }
}
