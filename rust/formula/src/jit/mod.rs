//! The just-in-time compiler, which turns a program that runs for long into x86-64 machine code.
//!
//! The interpreter takes every value through memory. Here a stretch of instructions becomes one
//! loop, whose values stay in registers. Both give the same bits. The interpreter does all the work
//! if `CRACKLIFE_JIT` is 0, if the system forbids new code, or if the CPU lacks AVX2.

mod allocation;
mod encoding;
mod recorder;

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use memmap2::{Mmap, MmapMut};

use self::encoding::{Address, Assembler, Opcode};
use self::recorder::{Record, Recorder};
use crate::graph::primitive::{Primitive, evaluate, for_primitive};
use crate::interpreter::columns::{Columns, GROUP, UNROLL};
use crate::interpreter::program::{Instruction, Program, Slot};
use crate::simd::{Level, Simd, Vector, WIDEST};

/// The most machine instructions in a loop, so that it fits in the CPU's cache of decoded ones.
const LONGEST_LOOP: usize = 500;
/// The most arrays whose next block is prefetched.
const STREAMS: usize = 16;
/// Compiling costs about as much as interpreting this many blocks of points, so it waits for those.
const THRESHOLD: usize = 32;

static ENABLED: LazyLock<bool> =
    LazyLock::new(|| std::env::var_os("CRACKLIFE_JIT").is_none_or(|value| value != "0"));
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
    /// Blocks interpreted since code was last written.
    interpreted: usize,
}

impl Jit {
    /// Before each run, with its inputs set.
    #[inline]
    pub fn prepare(&mut self, program: &Program, columns: &Columns, level: Level, len: usize) {
        self.ready = len > 1 && self.code.as_ref().is_some_and(|code| code.matches(columns));
        self.interpreted += usize::from(len > 1 && !self.ready);
        if self.interpreted == THRESHOLD {
            self.code = ENABLED.then(|| MachineCode::new(program, columns, level)).flatten();
            // After a refusal the count goes on, so the system is not asked again.
            self.interpreted = if self.code.is_some() { 0 } else { THRESHOLD + 1 };
        }
    }

    /// Run a basic block and return the flags of its watches, or `None` if it must be interpreted.
    #[inline]
    pub fn execute(&mut self, block: usize, columns: &mut Columns, len: usize) -> Option<u64> {
        self.code.as_mut().filter(|_| self.ready)?.execute(block, columns, len)
    }
}

struct MachineCode {
    code: Mmap,
    /// Where each basic block starts in `code`, unless it is left to the interpreter.
    entries: Vec<Option<usize>>,
    /// From `pool_start` on: addresses to fetch, constants, watches and spilled registers.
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
}

impl MachineCode {
    fn new(program: &Program, columns: &Columns, level: Level) -> Option<Self> {
        match level {
            Level::Avx512 => Generator::<UNROLL>::compile(program, columns, 8),
            Level::Avx2 => Generator::<UNROLL>::compile(program, columns, 4),
            Level::Portable => None,
        }
    }

    fn matches(&self, columns: &Columns) -> bool {
        self.uniform.iter().zip(&columns.places).all(|(&uniform, place)| uniform == place.uniform)
    }

    fn execute(&mut self, block: usize, columns: &mut Columns, len: usize) -> Option<u64> {
        let entry = self.entries[block]?;
        assert!((1..=columns.capacity).contains(&len) && columns.values.len() == self.size);
        let (pool, idle) = (&mut self.pool[self.pool_start..], columns.values.as_ptr().addr());
        for (i, address) in pool[..STREAMS].iter_mut().enumerate() {
            *address = f64::from_bits(*columns.upcoming.get(i).unwrap_or(&idle) as u64);
        }
        columns.upcoming.clear();
        type Function = extern "sysv64" fn(*mut f64, usize, *mut f64);
        // SAFETY: `entry` starts such a function, in instructions of this CPU's level. It touches the
        // pool, and columns of this size up to their capacity rounded up to a group, which they hold.
        let function =
            unsafe { std::mem::transmute::<*const u8, Function>(self.code[entry..].as_ptr()) };
        function(columns.values.as_mut_ptr(), len.div_ceil(self.lanes), pool.as_mut_ptr());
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

impl Instruction {
    /// The slots that it reads, and the one that it writes.
    fn slots(&self) -> (&[Slot], Option<Slot>) {
        match self {
            Self::Primitive { args, result, .. } => (args, Some(*result)),
            Self::Polynomial { x, result, .. } => (std::slice::from_ref(x), Some(*result)),
            Self::Watch { x, .. } => (std::slice::from_ref(x), None),
        }
    }

    fn is_scalar(&self) -> bool {
        use Primitive::{Atan, Cos, Sin};
        matches!(self, Self::Primitive { primitive: Sin | Cos | Atan, .. })
    }

    /// Roughly how many machine instructions it takes for each register of points.
    fn steps(&self) -> usize {
        use Primitive::{Exp, ExpOfMulAdd, ExpOfProduct, Ln, LnOfQuotient};
        let elementary = [Exp, ExpOfMulAdd, ExpOfProduct, Ln, LnOfQuotient];
        match self {
            Self::Primitive { primitive, .. } if elementary.contains(primitive) => 22,
            Self::Polynomial { terms, .. } => terms.len(),
            _ => 2,
        }
    }
}

/// Liveness: for each instruction of each basic block, the last one in that block that reads its
/// result, or `usize::MAX` if the result outlives the block.
fn last_reads(program: &Program) -> Vec<Vec<usize>> {
    let mut last = vec![None; program.slots];
    program.outputs.iter().for_each(|&slot| last[slot] = Some(usize::MAX));
    let mut all = Vec::new();
    for block in program.basic_blocks.iter().rev() {
        last.iter_mut().flatten().for_each(|reader| *reader = usize::MAX);
        if let Some(call) = &block.call {
            call.results.iter().for_each(|&slot| last[slot] = None);
            call.args.iter().for_each(|&slot| last[slot] = Some(usize::MAX));
        }
        let mut reads = vec![0; block.instructions.len()];
        for (i, instruction) in block.instructions.iter().enumerate().rev() {
            let (args, result) = instruction.slots();
            reads[i] = result.and_then(|slot| last[slot].take()).unwrap_or(0);
            args.iter().for_each(|&slot| _ = last[slot].get_or_insert(i));
        }
        all.push(reads);
    }
    all.reverse();
    all
}

/// Writes loops in which `K` registers move in step.
struct Generator<'a, const K: usize> {
    program: &'a Program,
    columns: &'a Columns,
    recorder: Recorder<'a>,
    width: usize,
    assembler: Assembler,
    spills: Vec<usize>,
    watches: Vec<(usize, usize)>,
    /// What the current loop has read or computed.
    slots: HashMap<Slot, Vector<Recorder<'a>, K>>,
}

impl<'a, const K: usize> Generator<'a, K> {
    fn compile(program: &Program, columns: &Columns, width: usize) -> Option<MachineCode> {
        assert!(GROUP.is_multiple_of(K * width) && columns.capacity > 1);
        let record = RefCell::new(Record::new(width, STREAMS));
        let mut generator = Generator::<K> {
            program,
            columns,
            recorder: Recorder(&record),
            width,
            assembler: Assembler { bytes: Vec::new(), avx512: width == 8 },
            spills: Vec::new(),
            watches: Vec::new(),
            slots: HashMap::new(),
        };
        let uniform: Vec<bool> =
            columns.places[..program.inputs].iter().map(|x| x.uniform).collect();
        let mut streams = columns.upcoming.len().min(STREAMS);
        let entries = (program.basic_blocks.iter().zip(last_reads(program)))
            .map(|(block, reads)| generator.function(&block.instructions, &reads, &mut streams))
            .collect();
        let Generator { assembler: Assembler { bytes, .. }, watches, .. } = generator;
        let mut code = MmapMut::map_anon(bytes.len().max(1)).ok()?;
        code[..bytes.len()].copy_from_slice(&bytes);
        let constants = record.into_inner().pool;
        let mut pool = vec![0.0; constants.len() + WIDEST];
        let pool_start = pool.as_ptr().align_offset(8 * WIDEST).min(WIDEST);
        pool[pool_start..][..constants.len()].copy_from_slice(&constants);
        let (code, lanes, size) = (code.make_exec().ok()?, K * width, columns.values.len());
        Some(MachineCode { code, entries, pool, pool_start, watches, lanes, width, uniform, size })
    }

    /// Compile a basic block. The first one prefetches the `streams`, spread over its loops.
    fn function(
        &mut self,
        all: &[Instruction],
        reads: &[usize],
        streams: &mut usize,
    ) -> Option<usize> {
        if all.is_empty() || all.iter().any(Instruction::is_scalar) {
            return None;
        }
        let (entry, mut first) = (self.assembler.begin_function(), 0);
        while first < all.len() {
            let mut steps = 0;
            let fits = |instruction: &&Instruction| {
                steps += K * instruction.steps();
                steps <= LONGEST_LOOP
            };
            let end = first + all[first..].iter().take_while(fits).count().max(1);
            for (instruction, &read) in all[first..end].iter().zip(&reads[first..]) {
                self.record(instruction, read >= end);
            }
            let start = self.assembler.begin_loop();
            for _ in 0..(*streams * (end - first)).div_ceil(all.len() - first) {
                *streams -= 1;
                self.assembler.prefetch(*streams, K * self.width);
            }
            let record = &mut self.recorder.0.borrow_mut();
            allocation::assemble(record, &mut self.assembler, &mut self.spills);
            self.assembler.end_loop(start, K * self.width);
            record.clear();
            self.slots.clear();
            first = end;
        }
        self.assembler.end_function();
        Some(entry)
    }

    fn read(&mut self, slot: Slot) -> Vector<Recorder<'a>, K> {
        let (recorder, place, width) = (self.recorder, self.columns.places[slot], self.width);
        let constant =
            slot.checked_sub(self.program.inputs).and_then(|i| self.program.constants.get(i));
        *self.slots.entry(slot).or_insert_with(|| match constant {
            Some(&value) => Vector::splat(recorder, value),
            None if place.uniform => {
                Vector([recorder.at(Address::Uniform(place.start)); K], recorder)
            }
            None => {
                let lanes = |k| recorder.at(Address::Column(place.start + k * width));
                Vector(std::array::from_fn(lanes), recorder)
            }
        })
    }

    fn record(&mut self, instruction: &Instruction, kept: bool) {
        let recorder = self.recorder;
        let (value, result) = match *instruction {
            Instruction::Primitive { primitive, args, result } => {
                let args = args.map(|slot| self.read(slot));
                macro_rules! apply {
                    ($primitive:expr) => {
                        evaluate::<_, K, { $primitive as u8 }>(args)
                    };
                }
                (for_primitive!(primitive, apply), result)
            }
            Instruction::Polynomial { ref terms, x, result } => {
                (self.read(x).polynomial(terms), result)
            }
            Instruction::Watch { x, limits: [low, high], bit } => {
                let at = recorder.0.borrow_mut().reserve();
                let [low, high, one] = [low, high, 1.0].map(|x| recorder.splat(x));
                let left =
                    self.read(x).0.iter().fold(recorder.at(Address::Pool(at)), |left, &x| {
                        let outside = recorder.mask_or(recorder.lt(x, low), recorder.lt(high, x));
                        recorder.select(outside, one, left)
                    });
                recorder.step(Opcode::Store(Address::Pool(at)), &[left]);
                return self.watches.push((at, bit));
            }
        };
        for (k, &lanes) in value.0.iter().enumerate().filter(|_| kept) {
            let start = self.columns.places[result].start + k * self.width;
            recorder.step(Opcode::Store(Address::Column(start)), &[lanes]);
        }
        self.slots.insert(result, value);
    }
}

#[cfg(test)]
mod tests;
