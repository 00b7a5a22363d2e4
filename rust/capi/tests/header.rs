//! The committed C header, and the constants of the Fortran module, are those that the source
//! gives. `UPDATE_HEADER=1 cargo test -p cracklife-capi` writes them anew.

use std::{env, fs};

use cracklife_core::life::Stop;

const HEADER: &str = "../../python/cracklife/embed/include/cracklife.h";
const FORTRAN: &str = "../../python/cracklife/embed/include/cracklife.f90";
const FORTRAN_CONSTANT: &str = "  integer, parameter, public :: ";

fn read(path: &str) -> String {
    fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

fn header() -> String {
    // The C library gives NaN for an invalid point, so that code is left out.
    let stops = Stop::ALL.iter().filter(|(stop, ..)| *stop != Stop::Invalid);
    let stops = stops.map(|&(stop, name, meaning)| {
        format!("\n/**\n *{meaning}\n */\n#define CRACKLIFE_STOP_{name} {}\n", stop as i8)
    });
    let stops =
        format!("\n/* Why a life ends: its result \"stop\". */\n{}", String::from_iter(stops));
    let config = cbindgen::Config::from_file("cbindgen.toml").unwrap();
    let builder = cbindgen::Builder::new().with_config(config).with_src("src/lib.rs");
    let mut made = Vec::new();
    builder.generate().unwrap().write(&mut made);
    let mut made = String::from_utf8(made).unwrap();
    let last_status = made.rfind("#define").unwrap();
    made.insert_str(last_status + made[last_status..].find('\n').unwrap() + 1, &stops);
    made
}

/// The module, with the header's constants in place of its own.
fn fortran(header: &str) -> String {
    let defined = header.lines().filter_map(|line| line.strip_prefix("#define ")?.split_once(' '));
    let constants = defined.map(|(name, value)| format!("{FORTRAN_CONSTANT}{name} = {value}\n"));
    let module = read(FORTRAN);
    let (first, last) = (module.find(FORTRAN_CONSTANT), module.rfind(FORTRAN_CONSTANT));
    let (_, rest) = module[last.unwrap()..].split_once('\n').unwrap();
    format!("{}{}{rest}", &module[..first.unwrap()], String::from_iter(constants))
}

#[test]
fn the_header_and_the_fortran_constants_are_current() {
    let header = header();
    for (path, made) in [(FORTRAN, fortran(&header)), (HEADER, header)] {
        if env::var_os("UPDATE_HEADER").is_some() {
            fs::write(path, &made).unwrap();
        }
        assert_eq!(read(path), made);
    }
}
