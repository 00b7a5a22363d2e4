//! The vector loops that carry out a program's instructions.

use std::sync::Arc;

use super::columns::{Columns, Place, UNROLL};
use super::program::Instruction;
use crate::graph::primitive::{Primitive, evaluate, for_primitive};
use crate::simd::{self, Kernel, Level, Simd, Vector, WIDEST, dispatch_at};

const CACHE_LINE: usize = 64;

/// Returns the bits of the watches that left their range.
#[inline]
pub(crate) fn execute(
    level: Level,
    instructions: &[Instruction],
    columns: &mut Columns,
    len: usize,
) -> u64 {
    let Columns { values, places, upcoming, .. } = columns;
    let flags = match len {
        _ if instructions.is_empty() => 0,
        1 => dispatch_at(level, Arithmetic::<1> { instructions, values, places, upcoming, len }),
        _ => {
            dispatch_at(level, Arithmetic::<UNROLL> { instructions, values, places, upcoming, len })
        }
    };
    upcoming.clear();
    flags
}

struct Arithmetic<'a, const K: usize> {
    instructions: &'a [Instruction],
    values: &'a mut [f64],
    places: &'a [Place],
    upcoming: &'a [usize],
    len: usize,
}

impl<const K: usize> Kernel for Arithmetic<'_, K> {
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> u64 {
        let Self { instructions, values, places, upcoming, len } = self;
        let lanes = Vector::<S, K>::LANES;
        // A single point fits in one register, so the compiler can remove the loops.
        let groups = if K == 1 { 1 } else { len.div_ceil(lanes) };
        let mut flags = 0;
        // The next block's prefetches are spread evenly between the instructions.
        let bytes = if K == 1 || upcoming.is_empty() { 0 } else { len * size_of::<f64>() };
        let (mut fetched, share) =
            (0, if bytes == 0 { 0 } else { bytes.div_ceil(instructions.len()) });
        for (done, instruction) in instructions.iter().enumerate() {
            while fetched < bytes.min((done + 1) * share) {
                upcoming.iter().for_each(|address| simd::prefetch(address + fetched));
                fetched += CACHE_LINE;
            }
            match *instruction {
                Instruction::Primitive { primitive, args, result } => {
                    let result = places[result].start;
                    macro_rules! sweep {
                        ($primitive:expr) => {{
                            const ARITY: usize = $primitive.arity();
                            let mut from = [places[args[0]]; ARITY];
                            for i in 1..from.len() {
                                from[i] = places[args[i]];
                            }
                            for group in 0..groups {
                                let lane = group * lanes;
                                let mut x = [from[0].load::<S, K>(simd, values, lane); 4];
                                for i in 1..from.len() {
                                    x[i] = from[i].load(simd, values, lane);
                                }
                                let value = evaluate::<S, K, { $primitive as u8 }>(x);
                                value.store(values, result + lane);
                            }
                        }};
                    }
                    for_primitive!(primitive, sweep);
                }
                Instruction::Polynomial { ref terms, x, result } => {
                    let (x, result) = (places[x], places[result].start);
                    for group in 0..groups {
                        let x = x.load::<S, K>(simd, values, group * lanes);
                        x.polynomial(terms).store(values, result + group * lanes);
                    }
                }
                Instruction::Watch { x, limits: [low, high], bit } => {
                    let mut left = false;
                    for group in 0..groups {
                        let x = places[x].load::<S, K>(simd, values, group * lanes);
                        left |= (x.lt(x.like(low)) | x.like(high).lt(x)).any();
                    }
                    flags |= u64::from(left) << bit;
                }
            }
        }
        flags
    }
}

/// Constants are folded by the same instructions that run on arrays, to get the same bits.
fn instruction_at(instruction: Instruction, args: &[f64]) -> f64 {
    let mut values = [0.0; WIDEST];
    values[..args.len()].copy_from_slice(args);
    let places = &[0, 1, 2, 3].map(|start| Place { start, uniform: true });
    let (instructions, values) = (&[instruction], &mut values);
    simd::dispatch(Arithmetic::<1> { instructions, values, places, upcoming: &[], len: 1 });
    values[0]
}

pub(crate) fn primitive_at(primitive: Primitive, args: &[f64]) -> f64 {
    instruction_at(Instruction::Primitive { primitive, args: [0, 1, 2, 3], result: 0 }, args)
}

pub(crate) fn polynomial_at(terms: &Arc<[f64]>, x: f64) -> f64 {
    instruction_at(Instruction::Polynomial { terms: terms.clone(), x: 0, result: 0 }, &[x])
}
