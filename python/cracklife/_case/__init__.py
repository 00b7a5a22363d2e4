"""Case files: versioned TOML in which every value carries its unit."""
