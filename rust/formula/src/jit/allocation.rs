//! Register allocation. With none free, the value that is needed latest is spilled (Belady's rule).

use super::encoding::{Address, Assembler, Fused, Opcode, Operand};
use super::recorder::{Record, Step, Value};

const NEVER: usize = usize::MAX;

struct Allocator<'a> {
    assembler: &'a mut Assembler,
    record: &'a mut Record,
    /// Places in the pool that a loop may use as it likes, and how many this one has taken.
    spills: (&'a mut Vec<usize>, usize),
    held: Vec<Option<Value>>,
    /// For each value, the register that last took it, which may have been reused since.
    homes: Vec<u8>,
    /// For each value, the step that next reads it.
    next_use: Vec<usize>,
    /// One bit for each register that the current step reads.
    busy: u32,
}

/// Take the steps out of the record, and assemble them.
pub(super) fn assemble(record: &mut Record, assembler: &mut Assembler, spills: &mut Vec<usize>) {
    let steps = std::mem::take(&mut record.steps);
    let mut next_use = vec![NEVER; record.values.len()];
    let mut later = vec![[NEVER; 4]; steps.len()];
    for (i, step) in steps.iter().enumerate().rev() {
        later[i] = step.args.map(|arg| next_use[arg]);
        step.args.iter().for_each(|&arg| next_use[arg] = i);
    }
    let held = vec![None; if assembler.avx512 { 32 } else { 16 }];
    let homes = vec![0; next_use.len()];
    let mut allocator =
        Allocator { assembler, record, spills: (spills, 0), held, homes, next_use, busy: 0 };
    for (step, later) in steps.iter().zip(later) {
        allocator.write(step, later);
    }
}

impl Allocator<'_> {
    fn find(&self, value: Value) -> Option<u8> {
        Some(self.homes[value]).filter(|&home| self.held[usize::from(home)] == Some(value))
    }

    fn hold(&mut self, register: u8, value: Value) {
        (self.held[usize::from(register)], self.homes[value]) = (Some(value), register);
    }

    /// A register that is not busy, with its value saved if that is still needed.
    fn evict(&mut self) -> u8 {
        let idle = (0..self.held.len()).filter(|register| self.busy >> register & 1 == 0);
        let wait = |&register: &usize| self.held[register].map_or(NEVER, |x| self.next_use[x]);
        let free = idle.clone().rfind(|register| wait(register) == NEVER);
        let register = free.or_else(|| idle.max_by_key(wait));
        let register = register.expect("a step reads at most five registers");
        if let Some(value) = self.held[register].take()
            && self.next_use[value] != NEVER
            && self.record.values[value].is_none()
        {
            let (places, taken) = &mut self.spills;
            if *taken == places.len() {
                places.push(self.record.reserve());
            }
            let place = Address::Pool(places[*taken]);
            *taken += 1;
            self.assembler.store(register as u8, place);
            self.record.values[value] = Some(place);
        }
        self.busy |= 1 << register;
        register as u8
    }

    fn address(&self, value: Value) -> Address {
        self.record.values[value].expect("a value is in a register or in memory")
    }

    fn register(&mut self, value: Value) -> u8 {
        self.find(value).unwrap_or_else(|| {
            let register = self.evict();
            self.assembler.load(register, Operand::Memory(self.address(value)));
            self.hold(register, value);
            register
        })
    }

    fn operand(&mut self, value: Value) -> Operand {
        if self.find(value).is_none() && self.assembler.can_compute_from(self.address(value)) {
            return Operand::Memory(self.address(value));
        }
        Operand::Register(self.register(value))
    }

    /// A register for the result, once the arguments are in place. It may be a dead argument's.
    fn target(&mut self, step: &Step) -> u8 {
        let mut dead = step.args.iter().filter(|&&arg| self.next_use[arg] == NEVER);
        dead.find_map(|&arg| self.find(arg)).unwrap_or_else(|| self.evict())
    }

    /// A register with `value` in it, which the step may overwrite.
    fn copy(&mut self, value: Value) -> u8 {
        let held = self.find(value);
        if let Some(register) = held.filter(|_| self.next_use[value] == NEVER) {
            return register;
        }
        let from = held.map_or_else(|| Operand::Memory(self.address(value)), Operand::Register);
        let register = self.evict();
        self.assembler.load(register, from);
        register
    }

    fn write(&mut self, step: &Step, later: [usize; 4]) {
        self.busy = step.args.iter().filter_map(|&arg| self.find(arg)).fold(0, |x, r| x | 1 << r);
        step.args.iter().zip(later).for_each(|(&arg, next)| self.next_use[arg] = next);
        let [a, b, c, d] = step.args;
        let result = match step.code {
            Opcode::Store(place) => {
                let from = self.register(a);
                self.assembler.store(from, place);
                self.record.values[a].get_or_insert(place);
                return;
            }
            Opcode::MulAdd => self.fused(a, b, c),
            Opcode::LookUp => {
                let (places, high, result) = (self.register(b), self.operand(c), self.copy(a));
                self.assembler.binary(Opcode::LookUp, result, places, high);
                result
            }
            Opcode::Select(test) => {
                let negated = self.find(d).is_none();
                let (yes, no) = if negated { (d, c) } else { (c, d) };
                let (a, b, no, yes) =
                    (self.register(a), self.operand(b), self.register(no), self.operand(yes));
                let mask = if self.assembler.avx512 { 0 } else { self.evict() };
                self.assembler.compare(test, negated, mask, a, b);
                let result = if self.assembler.avx512 { self.target(step) } else { mask };
                self.assembler.blend(mask, result, no, yes);
                result
            }
            code if step.arity == 1 => {
                let (x, result) = (self.register(a), self.target(step));
                self.assembler.unary(code, result, x);
                result
            }
            code => {
                let commutes = matches!(code, Opcode::Add | Opcode::Mul);
                let (a, b) = if commutes && self.find(a).is_none() { (b, a) } else { (a, b) };
                let (a, b, result) = (self.register(a), self.operand(b), self.target(step));
                self.assembler.binary(code, result, a, b);
                result
            }
        };
        self.hold(result, step.result);
    }

    fn fused(&mut self, a: Value, b: Value, term: Value) -> u8 {
        // Overwriting a dead register is free, and a load is cheaper than a load and a copy.
        let cost = |value| match (self.find(value), self.next_use[value]) {
            (Some(_), NEVER) => 0,
            (None, _) => 1,
            _ => 2,
        };
        let (a, b) = if cost(b) < cost(a) { (b, a) } else { (a, b) };
        let (form, overwritten, middle, last) = if cost(term) < cost(a) {
            let (a, b) = if self.find(a).is_none() { (b, a) } else { (a, b) };
            (Fused::Term, term, a, b)
        } else if self.find(b).is_some() {
            (Fused::FactorThenTerm, a, b, term)
        } else {
            (Fused::Factor, a, term, b)
        };
        let (middle, last, result) =
            (self.register(middle), self.operand(last), self.copy(overwritten));
        self.assembler.fused(form, result, middle, last);
        result
    }
}
