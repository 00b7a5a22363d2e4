use std::convert::Infallible;

use super::MachineCode;
use crate::interpreter::{arithmetic::execute, columns::Columns};
use crate::simd::Level;
use crate::{Expr, Formula, Input, Range, watch};

const INPUTS: usize = 5;
const ODD: [f64; 8] = [0.0, -0.0, 1.0, 5e-324, 720.0, f64::NAN, f64::INFINITY, f64::NEG_INFINITY];

struct Random(u64);

impl Random {
    fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % count
    }

    fn number(&mut self) -> f64 {
        if self.below(30) == 0 { ODD[self.below(8)] } else { self.below(4000) as f64 / 997.0 - 0.7 }
    }
}

/// Arguments from far back keep more values alive than there are registers.
fn formula(random: &mut Random, length: usize) -> Formula {
    let Ok(formula) = Formula::trace(|| {
        let any = Input::new("", "", Range::between(f64::NEG_INFINITY, f64::INFINITY));
        let read = |i: usize| Input { name: i.to_string().into(), ..any.clone() }.read();
        let mut values: Vec<Expr> = (0..INPUTS).map(read).collect();
        for _ in 0..length {
            let [a, b, c, d] = [0; 4].map(|_| match random.below(6) {
                0 => random.number().into(),
                1 | 2 => values[values.len() - 1 - random.below(3)],
                _ => values[random.below(values.len())],
            });
            let value = match random.below(16) {
                0 => a + b,
                1 => a - b,
                2 => a * b * c,
                3 => a / b,
                4 | 5 => a * b + c,
                6 => a.min(b),
                7 => a.max(b),
                8 => a.if_less(b, c, d),
                9 => a.abs().sqrt(),
                10 => (a * b).exp(),
                11 => (a / b).ln(),
                12 => a.share_of(b),
                13 => a.chain(b),
                14 => a.polynomial(&[0.3, -0.2, 0.1]),
                _ => (a * b + c) / d,
            };
            // NaN would otherwise soon fill every lane.
            values.push(if random.below(2) == 0 {
                value
            } else {
                value.abs().if_less(50.0, value, d)
            });
        }
        watch(values[random.below(values.len())], Range::between(-0.6, 30.0), "left");
        Ok::<_, Infallible>(values.into_iter().rev().step_by(3).collect())
    });
    formula
}

#[test]
fn random_formulas_give_the_interpreters_bits() {
    let random = &mut Random(1);
    for round in 0..300 {
        let program = formula(random, 1 + round).compile();
        let (instructions, lens) =
            (&program.basic_blocks[0].instructions, [1, 2 + random.below(90)]);
        let levels = Level::available().into_iter().skip(1);
        for (level, len) in levels.flat_map(|level| lens.map(|len| (level, len))) {
            let mut pair =
                [0; 2].map(|_| Columns::new(program.slots, INPUTS, &program.constants, len));
            for slot in 0..INPUTS {
                let numbers: Vec<f64> = (0..len).map(|_| random.number()).collect();
                let uniform = random.below(4) == 0;
                for columns in &mut pair {
                    columns.column(slot, len).copy_from_slice(&numbers);
                    columns.places[slot].uniform = uniform;
                    columns.pad(slot..=slot, len);
                    columns.upcoming.push(0);
                }
            }
            let [ours, theirs] = &mut pair;
            let flags =
                MachineCode::new(&program, ours, level).unwrap().execute(0, ours, len, None);
            assert_eq!(flags, Some(execute(level, instructions, theirs, len)));
            for &slot in program.outputs.iter().filter(|&&slot| !ours.places[slot].uniform) {
                let bits = |columns: &Columns| {
                    let column = &columns.values[columns.places[slot].start..][..len];
                    column.iter().map(|x| (!x.is_nan()).then(|| x.to_bits())).collect::<Vec<_>>()
                };
                assert_eq!(bits(ours), bits(theirs), "{level:?}, round {round}");
            }
        }
    }
}
