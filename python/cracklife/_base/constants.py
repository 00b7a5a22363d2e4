"""The units of K and C*, 0 °C in kelvin and the gas constant in kJ/(mol K), from the core."""

from .._native import C_STAR_UNIT, GAS_CONSTANT, K_UNIT, KELVIN

__all__ = ["C_STAR_UNIT", "GAS_CONSTANT", "KELVIN", "K_UNIT"]
