//! Gathers the rows of a box into blocks for a machine.

use crate::{Machine, simd};

/// A row at least this long gets blocks of its own; shorter ones are packed together.
const LONG_ROW: usize = 96;

/// An array longer than this is unlikely to be in the second-level cache.
pub(super) const CACHED: usize = 32_768;

/// A position in an array that follows the rows of a stage.
pub(super) struct Cursor<'a> {
    values: &'a [f64],
    at: isize,
    /// Along the stage's axes.
    strides: Vec<isize>,
    /// The position and the length of the piece of a row that the machine holds.
    loaded: Option<(isize, usize)>,
}

/// Evaluate a box of two or more axes. The last cursor is the destination. Once a block is loaded,
/// `run` gets its contiguous runs in the destination, as (position, length), and its length.
pub(super) fn sweep(
    machine: &mut Machine,
    block: usize,
    extents: &[usize],
    cursors: &mut [Cursor],
    mut run: impl FnMut(&mut Machine, &[(usize, usize)], usize),
) {
    let last = extents.len() - 1;
    let (row, sources) = (extents[last], cursors.len() - 1);
    let (mut index, mut runs, mut filled) = (vec![0; last], Vec::new(), 0);
    let repeats = |x: &Cursor| x.strides[last] == 0 || x.strides[last - 1] == 0;
    let whole_rows = row <= machine.capacity() && cursors[..sources].iter().all(repeats);
    let piece =
        if whole_rows { row } else { row.div_ceil(row.div_ceil(block)).next_multiple_of(32) };
    loop {
        let mut rows = 1;
        let (inputs, destination) = cursors.split_at_mut(sources);
        let (at, step) = (destination[0].at as usize, destination[0].strides[last - 1] as usize);
        if row >= LONG_ROW {
            for start in (0..row).step_by(piece) {
                let len = piece.min(row - start);
                for (i, cursor) in inputs.iter_mut().enumerate() {
                    cursor.load_piece(machine, i, start, len);
                }
                run(machine, &[(at + start, len)], len);
            }
        } else {
            rows = ((block - filled) / row).min(extents[last - 1] - index[last - 1]);
            for (i, cursor) in inputs.iter().enumerate() {
                if cursor.strides.iter().all(|&stride| stride == 0) {
                    machine.set(i, cursor.values[cursor.at as usize]);
                } else {
                    cursor.copy_rows(row, &mut machine.input(i, filled + rows * row)[filled..]);
                }
            }
            if step == row {
                runs.push((at, rows * row));
            } else {
                runs.extend((0..rows).map(|i| (at + i * step, row)));
            }
            filled += rows * row;
        }
        let more = advance(&mut index, extents, cursors, rows);
        if filled > 0 && (!more || filled + row > block) {
            run(machine, &runs, std::mem::take(&mut filled));
            runs.clear();
        }
        if !more {
            return;
        }
    }
}

/// Move on by `rows`, which do not pass the end of their axis. Returns whether any row is left.
fn advance(index: &mut [usize], extents: &[usize], cursors: &mut [Cursor], rows: usize) -> bool {
    let step = |axis: usize| if axis + 1 == index.len() { rows } else { 1 };
    let Some(axis) = (0..index.len()).rfind(|&axis| index[axis] + step(axis) < extents[axis])
    else {
        return false;
    };
    let step = step(axis);
    for cursor in cursors {
        let back = (axis + 1..index.len()).map(|i| index[i] as isize * cursor.strides[i]);
        cursor.at += step as isize * cursor.strides[axis] - back.sum::<isize>();
    }
    index[axis] += step;
    index[axis + 1..].fill(0);
    true
}

impl<'a> Cursor<'a> {
    pub fn new(values: &'a [f64], at: isize, strides: Vec<isize>) -> Self {
        Self { values, at, strides, loaded: None }
    }

    /// Give the machine's input `i` a piece of the current row.
    #[inline]
    fn load_piece(&mut self, machine: &mut Machine, i: usize, start: usize, len: usize) {
        let stride = self.strides[self.strides.len() - 1];
        let at = self.at + stride * start as isize;
        if stride == 0 {
            return machine.set(i, self.values[at as usize]);
        }
        // An input that is the same in every row is copied once, if a row is one piece.
        if self.loaded.replace((at, len)) == Some((at, len)) {
            return;
        }
        if stride == 1 && self.values.len() > CACHED {
            machine.prefetch(self.values[at as usize + len..].as_ptr().addr());
        }
        gather(self.values, at, stride, machine.input(i, len));
    }

    /// Fill `into` with whole rows, from the current one on.
    #[inline]
    fn copy_rows(&self, row: usize, into: &mut [f64]) {
        let [.., between, stride] = self.strides[..] else { unreachable!("two or more axes") };
        if between == stride * row as isize {
            return gather(self.values, self.at, stride, into);
        }
        if row >= 16 {
            for (i, into) in into.chunks_exact_mut(row).enumerate() {
                gather(self.values, self.at + between * i as isize, stride, into);
            }
            return;
        }
        // Down the columns, which makes the inner loop the long one.
        for column in 0..row {
            let at = self.at + stride * column as isize;
            for (i, into) in into.chunks_exact_mut(row).enumerate() {
                into[column] = self.values[(at + between * i as isize) as usize];
            }
        }
    }
}

#[inline]
fn gather(values: &[f64], at: isize, stride: isize, into: &mut [f64]) {
    match stride {
        0 => into.fill(values[at as usize]),
        1 if into.len() >= 16 => {
            _ = simd::copy_finding_nan(&values[at as usize..][..into.len()], into)
        }
        _ => {
            for (i, value) in into.iter_mut().enumerate() {
                *value = values[(at + stride * i as isize) as usize];
            }
        }
    }
}
