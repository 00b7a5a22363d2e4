//! The environment is read once in a process, so each setting gets a process of its own.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::process::Command;

use cracklife_formula::simd::Level;
use cracklife_formula::{BLOCK, machine_code_has_run};

use crate::{bits, run, trace};

const NAME: &str = "jit::machine_code_runs_unless_it_is_turned_off_and_gives_the_same_bits";
const CHILD: &str = "FORMULA_TEST_CHILD";

/// Print whether machine code ran, the CPU level, and a hash of the results.
fn report_a_long_run() {
    let formula = trace(|[x]| vec![(x.powf(1.7) + x.sqrt()) / x.max(2.0)]);
    let points: Vec<_> = (0..40 * BLOCK).map(|i| [i as f64 * 1e-3 - 0.1]).rev().collect();
    let mut hasher = DefaultHasher::new();
    bits(&run(&formula, &points).concat()).hash(&mut hasher);
    println!("<{} {} {}>", machine_code_has_run(), Level::current().name(), hasher.finish());
}

fn report_from_child(level: Level, jit: Option<&str>) -> String {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args(["--exact", NAME, "--nocapture"]).env(CHILD, "1").env_remove("CRACKLIFE_JIT");
    command.env("CRACKLIFE_SIMD", level.name()).envs(jit.map(|value| ("CRACKLIFE_JIT", value)));
    let output = String::from_utf8(command.output().unwrap().stdout).unwrap();
    output.split(['<', '>']).nth(1).expect("the child reports").to_owned()
}

#[test]
fn machine_code_runs_unless_it_is_turned_off_and_gives_the_same_bits() {
    if std::env::var_os(CHILD).is_some() {
        return report_a_long_run();
    }
    let levels = &Level::available()[1..];
    if levels.is_empty() {
        // Unlike `eprintln!`, this is shown even though the test passes.
        writeln!(std::io::stderr(), "skipped {NAME}: it needs x86-64 with AVX2").unwrap();
    }
    for &level in levels {
        let off = report_from_child(level, Some("0"));
        assert!(off.starts_with(&format!("false {} ", level.name())), "{off}");
        for jit in [None, Some("1"), Some("nonsense")] {
            assert_eq!(report_from_child(level, jit), off.replace("false", "true"), "{jit:?}");
        }
    }
}
