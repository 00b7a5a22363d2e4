//! The bytes of the few x86-64 instructions that formulas need, as Intel's manual gives them.
//!
//! The code is a System V function of the columns (rdi), the number of groups (rsi) and the pool
//! (rdx). Each of its loops counts down in rax, and keeps the current group's address in rcx.
//! The loop that gives a lone output keeps that output's address in r9.

const RAX: u8 = 0;
const RCX: u8 = 1;
const RDX: u8 = 2;
const RDI: u8 = 7;
const R9: u8 = 9;

/// Memory, counted in `f64`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Address {
    /// In the columns, moving on with each group.
    Column(usize),
    /// In the array that takes a lone output, moving on with each group.
    Output(usize),
    /// One number in the columns, for every lane.
    Uniform(usize),
    Pool(usize),
    /// One number in the pool, for every lane.
    PoolScalar(usize),
}

#[derive(Clone, Copy)]
pub(super) enum Operand {
    Register(u8),
    Memory(Address),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Predicate {
    Equal = 0,
    Unordered = 3,
    Less = 0x11,
    LessOrEqual = 0x12,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Opcode {
    Add,
    Sub,
    Mul,
    Div,
    Min,
    Max,
    And,
    Or,
    AddBits,
    Scale,
    Sqrt,
    Exponent,
    Mantissa,
    ShiftLeft,
    ShiftRight,
    MulAdd,
    /// The table's low half, the places, and its high half.
    LookUp,
    /// The two sides of the test, and then the values for yes and for no.
    Select(Predicate),
    Store(Address),
}

/// Which of a fused multiply-add's operands the result overwrites, and which may be memory.
#[derive(Clone, Copy)]
pub(super) enum Fused {
    /// `result = result × last + middle`
    Factor = 0x98,
    /// `result = result × middle + last`
    FactorThenTerm = 0xA8,
    /// `result = middle × last + result`
    Term = 0xB8,
}

pub(super) struct Assembler {
    pub bytes: Vec<u8>,
    pub avx512: bool,
}

impl Assembler {
    /// Whether it can be a memory operand. Only AVX-512 can broadcast one number as it computes.
    pub fn can_compute_from(&self, place: Address) -> bool {
        self.avx512 || matches!(place, Address::Column(_) | Address::Pool(_))
    }

    /// A VEX or EVEX instruction. `map` is the opcode map, from 1 to 3.
    fn vector(&mut self, [map, opcode]: [u8; 2], result: u8, middle: u8, last: Operand) {
        let bit = |register: u8, from: u8, to: u8| (!register >> from & 1) << to;
        let (rm, offset, scalar) = match last {
            Operand::Register(register) => (register, None, false),
            Operand::Memory(Address::Column(at)) => (RCX, Some(at), false),
            Operand::Memory(Address::Output(at)) => (R9, Some(at), false),
            Operand::Memory(Address::Uniform(at)) => (RDI, Some(at), true),
            Operand::Memory(Address::Pool(at)) => (RDX, Some(at), false),
            Operand::Memory(Address::PoolScalar(at)) => (RDX, Some(at), true),
        };
        let first = bit(result, 3, 7) | bit(rm, 4, 6) | bit(rm, 3, 5) | map;
        let second = (!middle & 15) << 3 | 0b101;
        let (spreads, blends) = ([map, opcode] == BROADCAST, [map, opcode] == BLEND);
        if self.avx512 {
            let broadcast = u8::from(scalar && !spreads) << 4;
            let third = 0x40 | broadcast | bit(middle, 4, 3) | u8::from(blends);
            self.bytes.extend([0x62, first | bit(result, 4, 4), 0x80 | second, third, opcode]);
        } else {
            // Here the W bit means double precision to a fused multiply-add, and is 0 otherwise.
            let wide = u8::from(map == 2 && !spreads) << 7;
            self.bytes.extend([0xC4, first, wide | second, opcode]);
        }
        let fields = (result & 7) << 3 | rm & 7;
        let Some(offset) = offset.map(|at| 8 * at) else { return self.bytes.push(0xC0 | fields) };
        // AVX-512 counts a short offset in operands, and AVX2 in bytes.
        let operand = if scalar { 8 } else { 64 };
        let unit = if self.avx512 { operand } else { 1 };
        if offset % unit == 0 && offset / unit < 128 {
            self.bytes.extend([0x40 | fields, (offset / unit) as u8]);
        } else {
            self.bytes.push(0x80 | fields);
            self.number(offset);
        }
    }

    fn number(&mut self, value: usize) {
        self.bytes.extend(i32::try_from(value).expect("offsets are small").to_le_bytes());
    }

    pub fn load(&mut self, result: u8, from: Operand) {
        let spread = matches!(from, Operand::Memory(Address::Uniform(_) | Address::PoolScalar(_)));
        self.vector(if spread { BROADCAST } else { [1, 0x10] }, result, 0, from);
    }

    pub fn store(&mut self, from: u8, place: Address) {
        self.vector([1, 0x11], from, 0, Operand::Memory(place));
    }

    pub fn unary(&mut self, code: Opcode, result: u8, x: u8) {
        let (opcode, fields, immediate) = match code {
            Opcode::Sqrt => ([1, 0x51], [result, 0], None),
            Opcode::Exponent => ([2, 0x42], [result, 0], None),
            Opcode::Mantissa => ([3, 0x26], [result, 0], Some(0x0F)),
            Opcode::ShiftLeft => ([1, 0x73], [6, result], Some(52)),
            Opcode::ShiftRight => ([1, 0x73], [2, result], Some(52)),
            _ => unreachable!("it takes one argument"),
        };
        self.vector(opcode, fields[0], fields[1], Operand::Register(x));
        self.bytes.extend(immediate);
    }

    /// For `LookUp`, the register `result` must already hold the table's low half.
    pub fn binary(&mut self, code: Opcode, result: u8, a: u8, b: Operand) {
        let opcode = match code {
            Opcode::Add => [1, 0x58],
            Opcode::Sub => [1, 0x5C],
            Opcode::Mul => [1, 0x59],
            Opcode::Div => [1, 0x5E],
            Opcode::Min => [1, 0x5D],
            Opcode::Max => [1, 0x5F],
            Opcode::And => [1, 0x54],
            Opcode::Or => [1, 0x56],
            Opcode::AddBits => [1, 0xD4],
            Opcode::Scale => [2, 0x2C],
            Opcode::LookUp => [2, 0x7F],
            _ => unreachable!("it takes two arguments"),
        };
        self.vector(opcode, result, a, b);
    }

    pub fn fused(&mut self, form: Fused, result: u8, middle: u8, last: Operand) {
        self.vector([2, form as u8], result, middle, last);
    }

    /// Into the register `mask` with AVX2, and into k1 with AVX-512.
    pub fn compare(&mut self, test: Predicate, negated: bool, mask: u8, a: u8, b: Operand) {
        self.vector([1, 0xC2], if self.avx512 { 1 } else { mask }, a, b);
        self.bytes.push(test as u8 ^ u8::from(negated) << 2);
    }

    pub fn blend(&mut self, mask: u8, result: u8, no: u8, yes: Operand) {
        self.vector(if self.avx512 { BLEND } else { [3, 0x4B] }, result, no, yes);
        self.bytes.extend((!self.avx512).then_some(mask << 4));
    }

    /// Returns the position to give to [`Self::end_loop`].
    pub fn begin_loop(&mut self) -> usize {
        // mov rcx, rdi; mov rax, rsi
        self.bytes.extend([0x48, 0x89, 0xF8 | RCX, 0x48, 0x89, 0xF0 | RAX]);
        self.bytes.len()
    }

    /// Point r9 at the address that the pool holds at `at`, and move that on by a group of `lanes`.
    pub fn next_output(&mut self, at: usize, lanes: usize) {
        self.bytes.extend([0x4C, 0x8B, 0x8A]); // mov r9, [rdx + …]
        self.number(8 * at);
        self.advance(at, lanes);
    }

    /// Fetch a group of `lanes` from the address that the pool holds at `at`, and move that on.
    pub fn prefetch(&mut self, at: usize, lanes: usize) {
        self.bytes.extend([0x4C, 0x8B, 0x82]); // mov r8, [rdx + …]
        self.number(8 * at);
        for line in (0..8 * lanes).step_by(64) {
            self.bytes.extend([0x41, 0x0F, 0x18, 0x90]); // prefetcht1 [r8 + …]
            self.number(line);
        }
        self.advance(at, lanes);
    }

    fn advance(&mut self, at: usize, lanes: usize) {
        self.bytes.extend([0x48, 0x81, 0x82]); // add qword [rdx + …], …
        self.number(8 * at);
        self.number(8 * lanes);
    }

    pub fn end_loop(&mut self, start: usize, lanes: usize) {
        self.bytes.extend([0x48, 0x81, 0xC1]); // add rcx, …
        self.number(8 * lanes);
        self.bytes.extend([0x48, 0xFF, 0xC8, 0x0F, 0x85]); // dec rax; jnz …
        let back = i32::try_from(self.bytes.len() + 4 - start).expect("a loop is short");
        self.bytes.extend((-back).to_le_bytes());
    }

    pub fn begin_function(&mut self) -> usize {
        let entry = self.bytes.len();
        self.bytes.extend([0xF3, 0x0F, 0x1E, 0xFA]); // endbr64
        entry
    }

    pub fn end_function(&mut self) {
        self.bytes.extend([0xC5, 0xF8, 0x77, 0xC3]); // vzeroupper; ret
    }
}

const BROADCAST: [u8; 2] = [2, 0x19];
const BLEND: [u8; 2] = [2, 0x65];
