"""Grids of designs, evaluated a tile at a time."""
