//! On other architectures than x86-64, the interpreter does all the work.

use crate::{Program, interpreter::columns::Columns, simd::Level};

pub fn machine_code_has_run() -> bool {
    false
}

#[derive(Default)]
pub(super) struct Jit {}

impl Jit {
    pub fn prepare(&mut self, _: &Program, _: &Columns, _: Level, _: usize) {}

    pub fn writes_in_place(&self, _: usize, _: usize) -> bool {
        false
    }

    pub fn execute(
        &mut self,
        _: usize,
        _: &mut Columns,
        _: usize,
        _: Option<&mut [f64]>,
    ) -> Option<u64> {
        None
    }
}
