//! The maps of our own parts. `cracklife maps --rebuild` writes them to the crate's `maps/`.

use once_cell::race::OnceBox;

use super::Map;

const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/maps.rs"));

static PARSED: [OnceBox<Map>; FILES.len()] = [const { OnceBox::new() }; FILES.len()];

/// Each built-in map's name and JSON.
pub fn built_in_files() -> &'static [(&'static str, &'static str)] {
    FILES
}

/// A built-in map, which is read on its first use.
pub(crate) fn built_in(name: &str) -> &'static Map {
    let i = FILES.iter().position(|file| file.0 == name).expect("a built-in map's name");
    PARSED[i]
        .get_or_init(|| Map::from_json(FILES[i].1).expect("a test reads every built-in map").into())
}
