"""How the built-in maps are made. Each family of parts has a module with its `plans()`."""
