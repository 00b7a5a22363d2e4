//! Cuts a program into loops, and writes each as machine code.

use std::cell::RefCell;
use std::collections::HashMap;

use memmap2::MmapMut;

use super::encoding::{Address, Assembler, Opcode};
use super::recorder::{Record, Recorder};
use super::{MachineCode, OUTPUT, STREAMS, allocation};
use crate::graph::primitive::{Primitive, evaluate, for_primitive};
use crate::interpreter::columns::{Columns, GROUP};
use crate::interpreter::program::{Instruction, Program, Slot};
use crate::simd::{Simd, Vector, WIDEST};

/// The most machine instructions in a loop, so that it fits in the CPU's cache of decoded ones.
const LONGEST_LOOP: usize = 500;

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
pub(super) struct Generator<'a, const K: usize> {
    program: &'a Program,
    columns: &'a Columns,
    recorder: Recorder<'a>,
    width: usize,
    assembler: Assembler,
    spills: Vec<usize>,
    watches: Vec<(usize, usize)>,
    /// What the current loop has read or computed.
    slots: HashMap<Slot, Vector<Recorder<'a>, K>>,
    output: Option<usize>,
}

impl<'a, const K: usize> Generator<'a, K> {
    pub fn compile(program: &Program, columns: &Columns, width: usize) -> Option<MachineCode> {
        assert!(GROUP.is_multiple_of(K * width) && (K == 1) == (columns.capacity == 1));
        let record = RefCell::new(Record::new(width, OUTPUT + 1));
        let mut generator = Generator::<K> {
            program,
            columns,
            recorder: Recorder(&record),
            width,
            assembler: Assembler { bytes: Vec::new(), avx512: width == 8 },
            spills: Vec::new(),
            watches: Vec::new(),
            slots: HashMap::new(),
            output: None,
        };
        let uniform: Vec<bool> =
            columns.places[..program.inputs].iter().map(|x| x.uniform).collect();
        let streams = columns.upcoming.len().min(STREAMS);
        let mut unfetched = streams;
        let entries = (program.basic_blocks.iter().zip(last_reads(program)))
            .map(|(block, reads)| generator.function(&block.instructions, &reads, &mut unfetched))
            .collect();
        let Generator { assembler: Assembler { bytes, .. }, watches, output, .. } = generator;
        let mut code = MmapMut::map_anon(bytes.len().max(1)).ok()?;
        code[..bytes.len()].copy_from_slice(&bytes);
        let constants = record.into_inner().pool;
        let mut pool = vec![0.0; constants.len() + WIDEST];
        let pool_start = pool.as_ptr().align_offset(8 * WIDEST).min(WIDEST);
        pool[pool_start..][..constants.len()].copy_from_slice(&constants);
        let (code, lanes, size) = (code.make_exec().ok()?, K * width, columns.values.len());
        Some(MachineCode {
            code,
            entries,
            pool,
            pool_start,
            watches,
            lanes,
            width,
            uniform,
            size,
            streams,
            output,
        })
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
            if self.output.is_some() {
                self.assembler.next_output(OUTPUT, K * self.width);
            }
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
            // A lone point is in a column's first lane, and the others may be stale.
            None if place.uniform || K == 1 => {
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
        // Nothing reads the result of the program's last instruction, so it can go anywhere.
        let last = self.program.basic_blocks.last().and_then(|block| block.instructions.last());
        let ends = last.is_some_and(|last| std::ptr::eq(last, instruction));
        let start = self.columns.places[result].start;
        self.output = (ends && self.program.outputs == [result]).then_some(start);
        for (k, &lanes) in value.0.iter().enumerate().filter(|_| kept) {
            let at = k * self.width;
            let address = self.output.map_or(Address::Column(start + at), |_| Address::Output(at));
            recorder.step(Opcode::Store(address), &[lanes]);
        }
        self.slots.insert(result, value);
    }
}
