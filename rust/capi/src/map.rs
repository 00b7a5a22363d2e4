//! A user's own part, from the file that `PartMap` saves in Python.

use std::fs::File;
use std::io::Read;

use cracklife_core::request::check_part;
use serde_json::{Value, json};

use crate::status::Fault;
use crate::{CRACKLIFE_BAD_FILE, CRACKLIFE_WARNING, json};

const KEYS: [&str; 8] =
    ["format", "version", "state", "units", "designs", "mesh_density", "errors", "maps"];
const LARGEST_FILE: u64 = 4 << 20;
/// The worst errors on unseen designs that pass without a warning, as in `PartMap`.
const SOUND: [(&str, f64); 2] = [("F", 0.02), ("H", 0.10)];

/// A user's own part, read from its file.
pub struct Map {
    /// As a description gives it.
    pub(crate) part: Value,
    /// The maps that are not sound, with their errors.
    poor: Vec<String>,
}

impl Map {
    pub(crate) fn load(path: &str) -> Result<Self, Fault> {
        Self::read(path)
            .map_err(|why| Fault::new(CRACKLIFE_BAD_FILE, format!("cannot read {path}: {why}")))
    }

    fn read(path: &str) -> Result<Self, String> {
        let mut text = String::new();
        File::open(path)
            .and_then(|file| file.take(LARGEST_FILE + 1).read_to_string(&mut text))
            .map_err(|error| error.to_string())?;
        if text.len() as u64 > LARGEST_FILE {
            return Err("it is over 4 MiB, the limit for a part's file".into());
        }
        let stored = json::read(&text).map_err(|error| format!("it is not JSON: {error}"))?;
        if stored["format"] != "cracklife-part"
            || !matches!(stored["version"].as_u64(), Some(1 | 2))
        {
            return Err("it is not a part's file of version 1 or 2".into());
        }
        json::allow(&stored, &KEYS)?;
        json::allow(&stored["maps"], &["f", "h", "limit", "kt"])?;
        // A description holds each map as one string.
        let map = |name: &str| match &stored["maps"][name] {
            map @ Value::Object(_) => Value::String(map.to_string()),
            other => other.clone(),
        };
        let part = json!({
            "kind": "mapped", "state": stored["state"], "units": stored["units"],
            "f": map("f"), "h": map("h"), "limit": map("limit"), "kt": map("kt"),
        });
        check_part(&part.to_string()).map_err(|error| error.to_string())?;
        let mut poor = Vec::new();
        for (name, limit) in SOUND {
            let worst = stored["errors"][name]["worst"].as_f64().ok_or("it states no errors")?;
            poor.extend((worst > limit).then(|| format!("{name} by {:.1} %", 100.0 * worst)));
        }
        Ok(Self { part, poor })
    }

    pub(crate) fn warning(&self) -> Result<(), Fault> {
        if self.poor.is_empty() {
            return Ok(());
        }
        let message = format!("at worst, the part's maps miss {}", self.poor.join(" and "));
        Err(Fault::new(CRACKLIFE_WARNING, message))
    }
}
