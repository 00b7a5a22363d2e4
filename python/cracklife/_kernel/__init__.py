"""The way into the Rust kernels."""
