"""Benchmarks, and the plans of the built-in maps. Only the commands that run them import these."""
