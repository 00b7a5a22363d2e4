//! On other architectures than x86-64, the interpreter does all the work.

use super::Program;
use super::columns::Columns;
use crate::simd::Level;

#[derive(Default)]
pub(super) struct Compiler {}

impl Compiler {
    pub fn prepare(&mut self, _: &Program, _: &Columns, _: Level, _: usize) {}

    pub fn execute(&mut self, _: usize, _: &mut Columns, _: usize) -> Option<u64> {
        None
    }
}
