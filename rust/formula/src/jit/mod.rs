//! The just-in-time compiler, which turns a program that runs for long into x86-64 machine code.
//!
//! The interpreter takes every value through memory. Here a stretch of instructions becomes one
//! loop, whose values stay in registers. Both give the same bits. The interpreter does all the work
//! if `CRACKLIFE_JIT` is 0, if the system forbids new code, or if the CPU lacks AVX2.

mod allocation;
mod encoding;
mod generator;
mod recorder;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use memmap2::Mmap;
use once_cell::race::OnceBool;

use self::generator::Generator;
use crate::interpreter::columns::{Columns, GROUP, UNROLL};
use crate::interpreter::program::Program;
use crate::simd::Level;

/// The most arrays whose next block is prefetched.
const STREAMS: usize = 16;
/// Where the pool holds the address of a lone output: after those of the streams.
const OUTPUT: usize = STREAMS;
/// Compiling costs about as much as interpreting this many lone points, so it waits for those.
const THRESHOLD: usize = 256;
/// A block of points counts as this many lone ones.
const BLOCK_WEIGHT: usize = 8;

static ENABLED: OnceBool = OnceBool::new();
static HAS_RUN: AtomicBool = AtomicBool::new(false);

/// Whether any machine code has run in this process. Results cannot tell, as their bits are equal.
pub fn machine_code_has_run() -> bool {
    HAS_RUN.load(Relaxed)
}

/// One machine's compiled code, and the count that decides when to compile it.
#[derive(Default)]
pub(super) struct Jit {
    code: Option<MachineCode>,
    ready: bool,
    /// The weight of the runs that were interpreted since code was last written.
    interpreted: usize,
}

impl Jit {
    /// Before each run, with its inputs set.
    #[inline]
    pub fn prepare(&mut self, program: &Program, columns: &Columns, level: Level, len: usize) {
        // A machine for blocks leaves its lone points to the interpreter, which is quicker for them.
        let weight = if len > 1 { BLOCK_WEIGHT } else { usize::from(columns.capacity == 1) };
        self.ready = weight > 0 && self.code.as_ref().is_some_and(|code| code.matches(columns));
        self.interpreted += if self.ready { 0 } else { weight };
        if self.interpreted == THRESHOLD {
            self.code = ENABLED
                .get_or_init(|| std::env::var_os("CRACKLIFE_JIT").is_none_or(|x| x != "0"))
                .then(|| MachineCode::new(program, columns, level))
                .flatten();
            // After a refusal the count goes on, so the system is not asked again.
            self.interpreted = if self.code.is_some() { 0 } else { THRESHOLD + 1 };
        }
    }

    /// Whether this run can put a lone output straight into an array of `room` points.
    #[inline]
    pub fn writes_in_place(&self, len: usize, room: usize) -> bool {
        let fits =
            |code: &MachineCode| code.output.is_some() && len.next_multiple_of(GROUP) <= room;
        self.ready && self.code.as_ref().is_some_and(fits)
    }

    /// Run a basic block and return the flags of its watches, or `None` if it must be interpreted.
    #[inline]
    pub fn execute(
        &mut self,
        block: usize,
        columns: &mut Columns,
        len: usize,
        place: Option<&mut [f64]>,
    ) -> Option<u64> {
        self.code.as_mut().filter(|_| self.ready)?.execute(block, columns, len, place)
    }
}

struct MachineCode {
    code: Mmap,
    /// Where each basic block starts in `code`, unless it is left to the interpreter.
    entries: Vec<Option<usize>>,
    /// From `pool_start` on: addresses, constants, watches and spilled registers.
    pool: Vec<f64>,
    pool_start: usize,
    /// The place in the pool of the lanes that have left a watch's range, and the watch's bit.
    watches: Vec<(usize, usize)>,
    /// Points in one turn of a loop, and in one register.
    lanes: usize,
    width: usize,
    /// The inputs that were uniform when the code was written, and the size of the columns.
    uniform: Vec<bool>,
    size: usize,
    /// How many arrays the code prefetches.
    streams: usize,
    /// Where a lone output's column starts, if the code can write that output anywhere.
    output: Option<usize>,
}

impl MachineCode {
    fn new(program: &Program, columns: &Columns, level: Level) -> Option<Self> {
        let width = match level {
            Level::Avx512 => 8,
            Level::Avx2 => 4,
            Level::Portable => return None,
        };
        match columns.capacity {
            1 => Generator::<1>::compile(program, columns, width),
            _ => Generator::<UNROLL>::compile(program, columns, width),
        }
    }

    fn matches(&self, columns: &Columns) -> bool {
        let mut inputs = self.uniform.iter().zip(&columns.places);
        self.streams >= columns.upcoming.len().min(STREAMS)
            && inputs.all(|(&uniform, place)| uniform == place.uniform)
    }

    fn execute(
        &mut self,
        block: usize,
        columns: &mut Columns,
        len: usize,
        place: Option<&mut [f64]>,
    ) -> Option<u64> {
        let entry = self.entries[block]?;
        assert!((1..=columns.capacity).contains(&len) && columns.values.len() == self.size);
        let (pool, idle) = (&mut self.pool[self.pool_start..], columns.values.as_ptr().addr());
        for (i, address) in pool[..self.streams].iter_mut().enumerate() {
            *address = f64::from_bits(*columns.upcoming.get(i).unwrap_or(&idle) as u64);
        }
        columns.upcoming.clear();
        assert!(place.as_ref().is_none_or(|place| len.next_multiple_of(GROUP) <= place.len()));
        let values = columns.values.as_mut_ptr();
        let column = values.wrapping_add(self.output.unwrap_or(0));
        let output = place.map_or(column, <[f64]>::as_mut_ptr);
        pool[OUTPUT] = f64::from_bits(output.expose_provenance() as u64);
        type Function = extern "sysv64" fn(*mut f64, usize, *mut f64);
        // SAFETY: `entry` starts such a function, in instructions of this CPU's level. It touches the
        // pool, and `place` and columns of this size up to `len` rounded up to `lanes`, which they hold.
        let function =
            unsafe { std::mem::transmute::<*const u8, Function>(self.code[entry..].as_ptr()) };
        function(values, len.div_ceil(self.lanes), pool.as_mut_ptr());
        // Storing only once keeps threads from contending for the cache line.
        if !HAS_RUN.load(Relaxed) {
            HAS_RUN.store(true, Relaxed);
        }
        let left =
            |&&(at, _): &&(usize, usize)| pool[at..at + self.width].iter().any(|&x| x != 0.0);
        let flags = self.watches.iter().filter(left).fold(0, |flags, (_, bit)| flags | 1 << bit);
        if flags != 0 {
            self.watches.iter().for_each(|&(at, _)| pool[at..at + self.width].fill(0.0));
        }
        Some(flags)
    }
}

#[cfg(test)]
mod tests;
