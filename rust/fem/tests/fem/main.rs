//! The crate's integration tests, in one binary, since each binary takes time to link.

mod mesh;
mod strip;
