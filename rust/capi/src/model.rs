//! A question with its fixed inputs bound, which many threads may evaluate at once.

use std::ffi::CString;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use cracklife_core::request::Request;
use cracklife_formula::{BLOCK, Expr, Formula, Machine, Program, Violation};
use serde_json::Value;

use crate::json;
use crate::lookup::LookUp;
use crate::map::Map;
use crate::status::Fault;
use crate::{
    CRACKLIFE_BAD_ARGUMENT, CRACKLIFE_BAD_DESCRIPTION, CRACKLIFE_BAD_NAME, CRACKLIFE_NUMERICAL,
    CRACKLIFE_OUT_OF_RANGE, CRACKLIFE_WARNING,
};

const VERSION: u64 = 1;
const LONGEST_DESCRIPTION: usize = 16 << 20;
/// Threads share scratch space only when there are more of them than this.
const SLOTS: usize = 128;

/// Scratch space for lone points and for blocks, on cache lines of its own.
#[derive(Default)]
#[repr(align(128))]
struct Scratch(Mutex<[Option<Box<Machine>>; 2]>);

/// A question about a part, with its fixed inputs bound.
pub struct Model {
    table: LookUp,
    formula: Formula,
    program: Arc<Program>,
    scratch: Vec<Scratch>,
    /// The name and the unit of each.
    pub(crate) outputs: Vec<[CString; 2]>,
}

fn names(list: &str) -> Vec<&str> {
    list.split(|c: char| c == ',' || c.is_whitespace()).filter(|name| !name.is_empty()).collect()
}

fn bad_description(why: impl ToString) -> Fault {
    Fault::new(CRACKLIFE_BAD_DESCRIPTION, why.to_string())
}

fn parse(description: &str) -> Result<Value, Fault> {
    if description.len() > LONGEST_DESCRIPTION {
        return Err(bad_description("the description is longer than 16 MiB"));
    }
    let stored = json::read(description)
        .map_err(|error| bad_description(format!("the description is not JSON: {error}")))?;
    match stored.get("version") {
        Some(version) if version != VERSION => Err(bad_description(format!(
            "the description has version {version}, but this library reads version {VERSION}"
        ))),
        _ if !stored.is_object() => Err(bad_description("the description is no JSON object")),
        _ => Ok(stored),
    }
}

/// The description's own "values". JSON has no infinity, so a value may be the text "inf".
fn stored_values(stored: &Value) -> Result<Vec<(&str, f64)>, Fault> {
    let unreadable = || bad_description(r#""values" must give a number for each name"#);
    let Some(values) = stored.get("values") else { return Ok(Vec::new()) };
    let number = |value: &Value| value.as_f64().or((value == "inf").then_some(f64::INFINITY));
    let values = values.as_object().ok_or_else(unreadable)?.iter();
    values.map(|(name, value)| Ok((&**name, number(value).ok_or_else(unreadable)?))).collect()
}

fn stored_inputs(stored: &Value) -> Result<Vec<&str>, Fault> {
    let Some(inputs) = stored.get("inputs") else { return Ok(Vec::new()) };
    let names = inputs.as_array().and_then(|names| names.iter().map(Value::as_str).collect());
    names.ok_or_else(|| bad_description(r#""inputs" must be a list of names"#))
}

/// `whole` as a formula of `varying`, in that order. The first of the `fixed` to match counts.
fn bind(whole: &Request, fixed: &[(&str, f64)], varying: &[&str]) -> Result<Formula, Fault> {
    let inputs = whole.formula.inputs();
    let position = |name: &str| {
        whole.input(name).map_err(|error| Fault::new(CRACKLIFE_BAD_NAME, error.to_string()))
    };
    let no_value = |name: &str| {
        let known: Vec<&str> = inputs.iter().map(|input| &*input.name).collect();
        let message = format!("{name:?} has no value; the inputs are {}", known.join(", "));
        Fault::new(CRACKLIFE_BAD_NAME, message)
    };
    Formula::trace(|| {
        let mut values: Vec<Option<Expr>> = vec![None; inputs.len()];
        for name in varying {
            let i = position(name)?;
            values[i] = Some(inputs[i].read());
        }
        for &(name, value) in fixed {
            values[position(name)?].get_or_insert(value.into());
        }
        let given = values.iter().zip(inputs);
        let given = given.map(|(value, input)| value.ok_or_else(|| no_value(&input.name)));
        Ok(whole.formula.inline_checked(&given.collect::<Result<Vec<_>, _>>()?))
    })
}

impl Model {
    pub(crate) fn new(
        description: &str,
        map: Option<&Map>,
        fixed: &str,
        values: &[f64],
        varying: &str,
        rounds_plainly: bool,
    ) -> Result<Self, Fault> {
        let mut request = parse(description)?;
        if let Some(map) = map {
            request["part"] = map.part.clone();
        }
        // These keys are the library's own. Every other must be one that the question knows.
        let own = |key| request.as_object_mut()?.remove_entry(key);
        let stored: Value = ["version", "values", "inputs"].into_iter().filter_map(own).collect();
        let whole = Request::parse(&request.to_string()).map_err(bad_description)?;
        let (fixed, mut varying) = (names(fixed), names(varying));
        if fixed.len() != values.len() {
            let message = format!("{} fixed names have {} values", fixed.len(), values.len());
            return Err(Fault::new(CRACKLIFE_BAD_ARGUMENT, message));
        }
        let inputs = stored_inputs(&stored)?;
        if varying.is_empty() {
            varying = inputs;
        }
        let mut all = [&fixed[..], &varying[..]].concat();
        all.sort_unstable();
        if let Some(pair) = all.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(Fault::new(CRACKLIFE_BAD_NAME, format!("{:?} is given twice", pair[0])));
        }
        let mut fixed: Vec<_> = fixed.into_iter().zip(values.iter().copied()).collect();
        fixed.extend(stored_values(&stored)?);

        let formula = bind(&whole, &fixed, &varying)?;
        let program = formula.compile();
        // A lone look-up runs in the host's own floating-point environment.
        let table = match (&varying[..], formula.output_count()) {
            (["a"], 1) if rounds_plainly => LookUp::new(Machine::new(program.clone(), BLOCK)),
            _ => LookUp::default(),
        };
        let scratch = (0..SLOTS).map(|_| Scratch::default()).collect();
        let text = |text: &str| CString::new(text).unwrap_or_default();
        let outputs = whole.outputs.iter().map(|x| [text(&x.name), text(&x.unit)]).collect();
        Ok(Self { table, formula, program, scratch, outputs })
    }

    #[inline]
    pub(crate) fn look_up(&self, length: f64) -> Option<f64> {
        Some(self.table.at(length)).filter(|value| !value.is_nan())
    }

    pub(crate) fn check_counts(&self, inputs: usize, outputs: usize) -> Result<(), Fault> {
        let (varying, most) = (self.formula.inputs(), self.formula.output_count());
        let message = if inputs != varying.len() {
            let names: Vec<&str> = varying.iter().map(|input| &*input.name).collect();
            format!("x has {inputs} numbers a point, but the model takes [{}]", names.join(", "))
        } else if !(1..=most).contains(&outputs) {
            format!("y must have from 1 to {most} numbers for each point of x")
        } else {
            return Ok(());
        };
        Err(Fault::new(CRACKLIFE_BAD_ARGUMENT, message))
    }

    /// Run `work` on this thread's machine, and return the flags that it raised.
    fn with_machine(&self, lone: bool, work: impl FnOnce(&mut Machine)) -> u64 {
        static THREADS: AtomicUsize = AtomicUsize::new(0);
        thread_local!(static SLOT: usize = THREADS.fetch_add(1, Relaxed) % SLOTS);
        // Never wait: the holder may be busy with a long batch, or be lost to a fork.
        let (mut own, mut spare) = (self.scratch[SLOT.with(|i| *i)].0.try_lock(), None);
        let slot = own.as_mut().map_or(&mut spare, |machines| &mut machines[usize::from(lone)]);
        let capacity = if lone { 1 } else { BLOCK };
        let machine =
            slot.get_or_insert_with(|| Machine::new(self.program.clone(), capacity).into());
        work(machine);
        std::mem::take(&mut machine.flags)
    }

    /// Look up every length, and gather those that the table lacks for the formula.
    fn look_up_all(&self, lengths: &[f64], results: &mut [f64]) -> u64 {
        let mut flags = 0;
        for (lengths, results) in lengths.chunks(BLOCK).zip(results.chunks_mut(BLOCK)) {
            let mut missing = 0;
            for (result, &length) in results.iter_mut().zip(lengths) {
                *result = self.table.at(length);
                missing += usize::from(result.is_nan());
            }
            if missing > 0 {
                flags |= self.with_machine(missing == 1, |machine| {
                    let left = lengths.iter().zip(&*results).filter(|(_, y)| y.is_nan());
                    machine.input(0, missing).iter_mut().zip(left).for_each(|(x, (a, _))| *x = *a);
                    machine.run(missing);
                    let left = results.iter_mut().filter(|y| y.is_nan());
                    left.zip(machine.output(0, missing)).for_each(|(y, value)| *y = *value);
                });
            }
        }
        flags
    }

    pub(crate) fn evaluate(&self, count: usize, x: &[f64], y: &mut [f64]) -> Result<(), Fault> {
        let flags = match self.table.is_empty() {
            true => self.with_machine(count == 1, |machine| machine.run_rows(count, x, y)),
            false => self.look_up_all(x, y),
        };
        if y.iter().fold(false, |any, value| any | value.is_nan()) {
            let inputs = self.formula.inputs().len();
            let point = y.iter().take_while(|value| !value.is_nan()).count() / (y.len() / count);
            let violation = self.formula.explain(&x[point * inputs..][..inputs]);
            let place = if count > 1 { format!(" at index {point}") } else { String::new() };
            let numerical = violation == Violation::Numerical;
            let status = if numerical { CRACKLIFE_NUMERICAL } else { CRACKLIFE_OUT_OF_RANGE };
            return Err(Fault::new(status, violation.describe(&place)));
        }
        match flags {
            0 => Ok(()),
            _ => Err(Fault::new(CRACKLIFE_WARNING, self.formula.warnings(flags).join("; "))),
        }
    }
}
