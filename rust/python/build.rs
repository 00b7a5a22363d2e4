//! With the feature `c-library`, builds the C library into `OUT_DIR`, from where maturin packs it.
//!
//! maturin itself builds one shared library a wheel, and a build script cannot read the artefacts
//! of the build that it is part of. So this starts a second Cargo, with a folder of its own.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_C_LIBRARY").is_none() {
        return;
    }
    println!("cargo::rerun-if-changed=../capi");
    println!("cargo::rerun-if-changed=../core");
    println!("cargo::rerun-if-changed=../formula");
    let variable = |name| env::var(name).unwrap_or_else(|_| panic!("Cargo sets {name}"));
    let (out, target) = (PathBuf::from(variable("OUT_DIR")), variable("TARGET"));
    let status = Command::new(variable("CARGO"))
        .args(["build", "--release", "--manifest-path", "../capi/Cargo.toml", "--target", &target])
        .arg("--target-dir")
        .arg(out.join("target"))
        // A build folder shared with the outer Cargo would wait for ever on its lock.
        .env("CARGO_BUILD_BUILD_DIR", out.join("target"))
        .status();
    assert!(status.is_ok_and(|status| status.success()), "the C library did not build");

    let (built, packed) = (out.join("target").join(target).join("release"), out.join("lib"));
    let names: &[&str] =
        match (&*variable("CARGO_CFG_TARGET_OS"), &*variable("CARGO_CFG_TARGET_ENV")) {
            ("windows", "msvc") => &["cracklife.dll", "cracklife.dll.lib"],
            ("windows", _) => &["cracklife.dll"],
            ("macos", _) => &["libcracklife.dylib"],
            _ => &["libcracklife.so"],
        };
    fs::create_dir_all(&packed).expect("OUT_DIR is writeable");
    for name in names {
        fs::copy(built.join(name), packed.join(name)).expect("the C library was built");
    }
}
