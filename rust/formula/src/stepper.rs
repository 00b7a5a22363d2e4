//! Repeats a program on a block until each point says that it is done.

use std::sync::Arc;

use super::{Frame, Machine, Program, Worker};

/// A point that needs more attempts than this gets NaN.
const MOST_STEPS: usize = 2000;

/// The first machine takes a routine's arguments, and the second what is carried and then the
/// arguments past the states. Both give what is carried, the states first, and then a flag.
pub(super) struct Stepper {
    machines: [Machine; 2],
    states: usize,
    carried: usize,
    /// What is carried, by column, on its way from a machine's outputs to the next inputs.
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
