//! A CPU level that computes nothing, but writes down each operation that it is asked for.
//!
//! The interpreter's own arithmetic runs on it, so the machine code has the same steps, and bits.

use std::cell::RefCell;
use std::collections::HashMap;

use super::encoding::{Address, Opcode, Predicate};
use crate::simd::tabled::{self, Tables};
use crate::simd::{Simd, Vector, elementary, instructions::Bits};

/// A position in [`Record::values`].
pub(super) type Value = usize;

pub(super) struct Step {
    pub code: Opcode,
    pub args: [Value; 4],
    pub arity: usize,
    pub result: Value,
}

#[derive(Clone, Copy)]
enum Condition {
    Holds(Predicate, Value, Value),
    Both(usize, usize),
    Either(usize, usize),
}

#[derive(Default)]
pub(super) struct Record {
    /// Lanes in a register.
    pub width: usize,
    pub steps: Vec<Step>,
    /// For each value, the memory that holds it, if any does from the start.
    pub values: Vec<Option<Address>>,
    /// The constants, and room for whatever else the code keeps.
    pub pool: Vec<f64>,
    conditions: Vec<Condition>,
    /// Where the pool holds each constant, by its bits.
    constants: HashMap<Vec<u64>, Address>,
    /// The constants that the current loop has already used.
    known: HashMap<Address, Value>,
}

impl Record {
    /// The pool starts with `reserved` places for the caller.
    pub fn new(width: usize, reserved: usize) -> Self {
        Self { width, pool: vec![0.0; reserved], ..Self::default() }
    }

    /// Start another loop, which shares the pool and nothing else.
    pub fn clear(&mut self) {
        self.values.clear();
        self.conditions.clear();
        self.known.clear();
    }

    /// Aligned room in the pool for one register.
    pub fn reserve(&mut self) -> usize {
        let start = self.pool.len().next_multiple_of(self.width);
        self.pool.resize(start + self.width, 0.0);
        start
    }

    fn value(&mut self, address: Option<Address>) -> Value {
        self.values.push(address);
        self.values.len() - 1
    }

    /// `numbers` holds either one number for all the lanes, or one for each lane.
    fn constant(&mut self, numbers: &[f64]) -> Value {
        let key: Vec<u64> = numbers.iter().map(|x| x.to_bits()).collect();
        let place = self.constants.get(&key).copied().unwrap_or_else(|| {
            let place = if let ([number], 8) = (numbers, self.width) {
                self.pool.push(*number);
                Address::PoolScalar(self.pool.len() - 1)
            } else {
                let start = self.reserve();
                let lanes = self.pool[start..].iter_mut();
                lanes.zip(numbers.iter().cycle()).for_each(|(x, y)| *x = *y);
                Address::Pool(start)
            };
            *self.constants.entry(key).or_insert(place)
        });
        self.known.get(&place).copied().unwrap_or_else(|| {
            let value = self.value(Some(place));
            *self.known.entry(place).or_insert(value)
        })
    }
}

#[derive(Clone, Copy)]
pub(super) struct Recorder<'a>(pub &'a RefCell<Record>);

impl Recorder<'_> {
    pub fn at(self, place: Address) -> Value {
        self.0.borrow_mut().value(Some(place))
    }

    pub fn step(self, code: Opcode, args: &[Value]) -> Value {
        let mut record = self.0.borrow_mut();
        let (arity, result) = (args.len(), record.value(None));
        let args = std::array::from_fn(|i| args[i.min(arity - 1)]);
        record.steps.push(Step { code, args, arity, result });
        result
    }

    fn condition(self, condition: Condition) -> usize {
        let conditions = &mut self.0.borrow_mut().conditions;
        conditions.push(condition);
        conditions.len() - 1
    }

    fn is_avx512(self) -> bool {
        self.0.borrow().width == 8
    }
}

macro_rules! steps {
    ($($name:ident($($arg:ident),*) $code:ident;)*) => {$(
        fn $name(self, $($arg: Value),*) -> Value {
            self.step(Opcode::$code, &[$($arg),*])
        }
    )*};
}

macro_rules! conditions {
    ($($name:ident($($arg:ident),*) $condition:expr;)*) => {$(
        fn $name(self, $($arg: usize),*) -> usize {
            self.condition($condition)
        }
    )*};
}

impl Simd for Recorder<'_> {
    type Register = Value;
    type Mask = usize;
    const WIDTH: usize = 1;

    steps! {
        add(a, b) Add; sub(a, b) Sub; mul(a, b) Mul; div(a, b) Div; mul_add(a, b, c) MulAdd;
        min(a, b) Min; max(a, b) Max; sqrt(x) Sqrt;
    }

    conditions! {
        lt(a, b) Condition::Holds(Predicate::Less, a, b);
        le(a, b) Condition::Holds(Predicate::LessOrEqual, a, b);
        equals(a, b) Condition::Holds(Predicate::Equal, a, b);
        is_nan(x) Condition::Holds(Predicate::Unordered, x, x);
        mask_and(a, b) Condition::Both(a, b);
        mask_or(a, b) Condition::Either(a, b);
    }

    fn splat(self, constant: f64) -> Value {
        self.0.borrow_mut().constant(&[constant])
    }

    fn abs(self, x: Value) -> Value {
        self.and(x, self.splat(f64::from_bits(u64::MAX >> 1)))
    }

    /// A mask never outlives its selection, so it needs no register of its own.
    fn select(self, mask: usize, yes: Value, no: Value) -> Value {
        let condition = self.0.borrow().conditions[mask];
        match condition {
            Condition::Holds(test, a, b) => self.step(Opcode::Select(test), &[a, b, yes, no]),
            Condition::Both(a, b) => self.select(a, self.select(b, yes, no), no),
            Condition::Either(a, b) => self.select(a, yes, self.select(b, yes, no)),
        }
    }

    fn exp<const K: usize>(self, x: Vector<Self, K>) -> Vector<Self, K> {
        if self.is_avx512() { tabled::exp(x) } else { elementary::exp(x) }
    }

    fn ln<const K: usize>(self, x: Vector<Self, K>) -> Vector<Self, K> {
        if self.is_avx512() { tabled::ln(x) } else { elementary::ln(x) }
    }

    fn load(self, _: &[f64]) -> Value {
        unreachable!("a recorded lane has no number")
    }

    fn store(self, _: Value, _: &mut [f64]) {
        unreachable!("a recorded lane has no number")
    }

    fn all(self, _: usize) -> bool {
        unreachable!("recorded code has no branches")
    }

    fn any(self, _: usize) -> bool {
        unreachable!("recorded code has no branches")
    }
}

impl Bits for Recorder<'_> {
    steps! {
        add_bits(a, b) AddBits; and(a, b) And; or(a, b) Or;
        shift_left(x) ShiftLeft; shift_right(x) ShiftRight;
    }
}

impl Tables for Recorder<'_> {
    steps! { scale(x, exponent) Scale; exponent(x) Exponent; mantissa(x) Mantissa; }

    fn look_up(self, table: &[f64; 16], places: Value) -> Value {
        let [low, high] = [&table[..8], &table[8..]].map(|half| self.0.borrow_mut().constant(half));
        self.step(Opcode::LookUp, &[low, places, high])
    }
}
