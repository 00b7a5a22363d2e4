//! With the feature `c-library`, puts the C library in `OUT_DIR/lib`, from where maturin packs it.
//!
//! maturin itself packs one shared library a wheel. Cargo builds the C library all the same, since
//! this crate depends on it, but it may do so after this script has run. A symbolic link bridges
//! that gap. Where there can be no link, a second Cargo builds the library over again.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_C_LIBRARY").is_none() {
        return;
    }
    let names: &[&str] =
        match (&*variable("CARGO_CFG_TARGET_OS"), &*variable("CARGO_CFG_TARGET_ENV")) {
            ("windows", "msvc") => &["cracklife.dll", "cracklife.dll.lib"],
            ("windows", _) => &["cracklife.dll"],
            ("macos", _) => &["libcracklife.dylib"],
            _ => &["libcracklife.so"],
        };
    let out = PathBuf::from(variable("OUT_DIR"));
    let packed = out.join("lib");
    empty(&packed);
    if names.iter().all(|name| link(&packed, name)) {
        return;
    }
    empty(&packed);
    let built = build_again(&out.join("target"));
    for name in names {
        fs::copy(built.join(name), packed.join(name)).expect("the C library was built");
    }
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("Cargo sets {name}"))
}

fn empty(folder: &Path) {
    if folder.exists() {
        fs::remove_dir_all(folder).expect("OUT_DIR is writeable");
    }
    fs::create_dir(folder).expect("OUT_DIR is writeable");
}

/// Links to where this build will put the file, and returns whether it could.
#[cfg(unix)]
fn link(packed: &Path, name: &str) -> bool {
    // `packed` is `build/<crate>/out/lib`, and `deps` is beside `build`. Cargo does not promise
    // that layout, so it is checked.
    let deps = Path::new("../../../../deps");
    packed.join(deps).is_dir()
        && std::os::unix::fs::symlink(deps.join(name), packed.join(name)).is_ok()
}

/// On Windows, a symbolic link takes a privilege that most users lack.
#[cfg(not(unix))]
fn link(_packed: &Path, _name: &str) -> bool {
    false
}

/// Builds the C library under `folder`, and returns the folder that holds it.
fn build_again(folder: &Path) -> PathBuf {
    for source in ["capi", "core", "formula"] {
        println!("cargo::rerun-if-changed=../{source}");
    }
    let target = variable("TARGET");
    let status = Command::new(variable("CARGO"))
        .args(["build", "--release", "--manifest-path", "../capi/Cargo.toml", "--target", &target])
        .arg("--target-dir")
        .arg(folder)
        // A build folder shared with the outer Cargo would wait for ever on its lock.
        .env("CARGO_BUILD_BUILD_DIR", folder)
        .status();
    assert!(status.is_ok_and(|status| status.success()), "the C library did not build");
    folder.join(target).join("release")
}
