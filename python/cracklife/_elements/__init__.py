"""Poses a design to the finite-element solver, and answers `method="fe"`."""
