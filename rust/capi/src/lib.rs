//! The C interface. Any question about any part is a description in JSON and named numbers, so a
//! new part or law needs no new symbol. This file holds all that touches a raw pointer.

mod environment;
mod json;
mod lookup;
mod map;
mod model;
mod status;

use std::ffi::{CStr, c_char, c_int};
use std::{ptr, slice};

pub use map::Map;
pub use model::Model;
use status::{Fault, guarded};

/// The call succeeded.
pub const CRACKLIFE_OK: c_int = 0;
/// The results are there, but rest on something that the message tells of.
pub const CRACKLIFE_WARNING: c_int = 1;
/// A null pointer, text that is not UTF-8, or a count that does not fit the model.
pub const CRACKLIFE_BAD_ARGUMENT: c_int = -1;
/// The description cannot be read, or asks what the part cannot answer.
pub const CRACKLIFE_BAD_DESCRIPTION: c_int = -2;
/// A name is not one of the inputs, is given twice, or has no value.
pub const CRACKLIFE_BAD_NAME: c_int = -3;
/// A point lies outside the model's range. Its results are NaN; those of other points are good.
pub const CRACKLIFE_OUT_OF_RANGE: c_int = -4;
/// A point's arithmetic overflowed. Its results are NaN; those of other points are good.
pub const CRACKLIFE_NUMERICAL: c_int = -5;
/// A file cannot be read, or is not what it should be.
pub const CRACKLIFE_BAD_FILE: c_int = -6;
/// A fault in the library itself.
pub const CRACKLIFE_INTERNAL: c_int = -7;

fn bad_argument(message: String) -> Fault {
    Fault::new(CRACKLIFE_BAD_ARGUMENT, message)
}

fn null(name: &str) -> Fault {
    bad_argument(format!("{name} is null"))
}

/// Point `*handle` at what `make` gives, or at nothing if that fails.
///
/// # Safety
/// `handle` is null, or may be written to.
unsafe fn create<'a, T>(
    handle: *mut *mut T,
    name: &str,
    make: impl FnOnce() -> Result<T, Fault>,
) -> Result<&'a T, Fault> {
    if handle.is_null() {
        return Err(null(name));
    }
    // SAFETY: the caller's promise; what is made lives until the host frees it.
    unsafe {
        handle.write(ptr::null_mut());
        let made = Box::into_raw(Box::new(make()?));
        handle.write(made);
        Ok(&*made)
    }
}

/// # Safety
/// `pointer` is null, or a string that ends in a zero byte and outlives `'a`.
unsafe fn text<'a>(pointer: *const c_char, name: &str) -> Result<Option<&'a str>, Fault> {
    if pointer.is_null() {
        return Ok(None);
    }
    // SAFETY: the caller's promise.
    let bytes = unsafe { CStr::from_ptr(pointer) };
    bytes.to_str().map(Some).map_err(|_| bad_argument(format!("{name} is not UTF-8")))
}

/// The number of doubles in `count` rows of `width` at `pointer`, if there can be such an array.
#[inline]
fn extent(pointer: *const f64, count: usize, width: usize, name: &str) -> Result<usize, Fault> {
    match count.checked_mul(width) {
        Some(0) => Ok(0),
        Some(len) if len < 1 << (usize::BITS - 5) && !pointer.is_null() && pointer.is_aligned() => {
            Ok(len)
        }
        _ => Err(bad_argument(format!("{name} is null, unaligned, or larger than memory"))),
    }
}

/// # Safety
/// `pointer` holds `len` doubles that nothing changes during `'a`.
#[inline]
unsafe fn doubles<'a>(pointer: *const f64, len: usize) -> &'a [f64] {
    // SAFETY: the caller's promise; an empty array may be null.
    if len == 0 { &[] } else { unsafe { slice::from_raw_parts(pointer, len) } }
}

/// The library's version, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn cracklife_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Why this thread's last status other than CRACKLIFE_OK was given. The text is UTF-8, and lasts
/// until the thread's next such status.
#[unsafe(no_mangle)]
pub extern "C" fn cracklife_message() -> *const c_char {
    status::message()
}

/// Read a user's own part from the file that Python saved, and set `*map`; on an error, to null.
/// A part whose maps fit poorly is read, with a warning.
///
/// # Safety
/// `path` ends in a zero byte.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cracklife_map_load(path: *const c_char, map: *mut *mut Map) -> c_int {
    // SAFETY: every pointer is null or as the caller promised.
    guarded(|| unsafe {
        create(map, "map", || Map::load(text(path, "path")?.ok_or_else(|| null("path"))?))?
            .warning()
    })
}

/// Free a map. Null is allowed, and the models that were prepared from it live on.
///
/// # Safety
/// No thread uses the map during this call or after it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cracklife_map_free(map: *mut Map) {
    if !map.is_null() {
        // SAFETY: it came from `create`, and the caller gives it up.
        drop(unsafe { Box::from_raw(map) });
    }
}

/// Do all the work that the fixed inputs allow, and set `*model`; on an error, to null.
///
/// `fixed` names the `count` numbers in `values`, and `varying` the inputs of each evaluation, in
/// their order. Names are parted by spaces or commas. Where either is null or empty, the
/// description's own "values" and "inputs" serve. `map`, unless null, stands for its "part".
///
/// # Safety
/// Strings end in a zero byte, `values` holds `count` doubles, and `map` is null or not yet freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cracklife_prepare(
    description: *const c_char,
    map: *const Map,
    fixed: *const c_char,
    values: *const f64,
    count: usize,
    varying: *const c_char,
    model: *mut *mut Model,
) -> c_int {
    let rounds_plainly = environment::rounds_plainly();
    // SAFETY: every pointer is null or as the caller promised.
    guarded(|| unsafe {
        create(model, "model", || {
            let description =
                text(description, "description")?.ok_or_else(|| null("description"))?;
            let (fixed, varying) = (text(fixed, "fixed")?, text(varying, "varying")?);
            let values = doubles(values, extent(values, count, 1, "values")?);
            Model::new(
                description,
                map.as_ref(),
                fixed.unwrap_or(""),
                values,
                varying.unwrap_or(""),
                rounds_plainly,
            )
        })
        .map(drop)
    })
}

/// Free a model. Null is allowed.
///
/// # Safety
/// No thread uses the model during this call or after it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cracklife_model_free(model: *mut Model) {
    if !model.is_null() {
        // SAFETY: it came from `create`, and the caller gives it up.
        drop(unsafe { Box::from_raw(model) });
    }
}

/// The name of a model's result, counted from 0, such as "hours", "length", "stop" or
/// "d(hours)/d(a0)". It is null past the last result, and lasts as long as the model.
///
/// # Safety
/// The model is null or not yet freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cracklife_output_name(model: *const Model, index: usize) -> *const c_char {
    // SAFETY: the caller's promise.
    let output = unsafe { model.as_ref() }.and_then(|model| model.outputs.get(index));
    output.map_or(ptr::null(), |[name, _]| name.as_ptr())
}

/// The unit of that result, such as "MPa*m/hour". It is empty for a pure number.
///
/// # Safety
/// The model is null or not yet freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cracklife_output_unit(model: *const Model, index: usize) -> *const c_char {
    // SAFETY: the caller's promise.
    let output = unsafe { model.as_ref() }.and_then(|model| model.outputs.get(index));
    output.map_or(ptr::null(), |[_, unit]| unit.as_ptr())
}

/// Evaluate one point. `x` holds the `inputs` varying numbers, and `y` takes the first `outputs`
/// results, in the order of `cracklife_output_name`.
///
/// # Safety
/// The model is not yet freed, and `x` and `y` hold that many doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cracklife_evaluate(
    model: *const Model,
    x: *const f64,
    inputs: usize,
    y: *mut f64,
    outputs: usize,
) -> c_int {
    // SAFETY: every pointer is null or as the caller promised.
    unsafe {
        // The look-up cannot panic, and raises no floating-point exception but rounding's. It is so
        // short that even to read the floating-point environment would double its cost.
        if (inputs, outputs) == (1, 1)
            && !(x.is_null() || y.is_null() || x == y)
            && let Some(value) = model.as_ref().and_then(|model| model.look_up(x.read_unaligned()))
        {
            y.write_unaligned(value);
            return CRACKLIFE_OK;
        }
        cracklife_evaluate_batch(model, 1, x, inputs, y, outputs)
    }
}

/// Evaluate `count` points on the calling thread. Each point's numbers lie together: `x[count][inputs]`
/// and `y[count][outputs]` in C, `x(inputs, count)` and `y(outputs, count)` in Fortran.
///
/// # Safety
/// The model is not yet freed, and `x` and `y` hold that many doubles.
#[unsafe(no_mangle)]
#[inline(never)]
pub unsafe extern "C" fn cracklife_evaluate_batch(
    model: *const Model,
    count: usize,
    x: *const f64,
    inputs: usize,
    y: *mut f64,
    outputs: usize,
) -> c_int {
    guarded(|| {
        // SAFETY: the model is null or alive.
        let model = unsafe { model.as_ref() }.ok_or_else(|| null("model"))?;
        model.check_counts(inputs, outputs)?;
        let (given, wanted) = (extent(x, count, inputs, "x")?, extent(y, count, outputs, "y")?);
        if count == 0 {
            return Ok(());
        }
        if x < y.wrapping_add(wanted) && y.cast_const() < x.wrapping_add(given) {
            return Err(bad_argument("x and y overlap".into()));
        }
        // SAFETY: the arrays are as long as the caller promised, aligned, and apart.
        let (x, y) = unsafe { (doubles(x, given), slice::from_raw_parts_mut(y, wanted)) };
        model.evaluate(count, x, y)
    })
}
