"""Units that many modules name, as pint spells them, and physical constants."""

K_UNIT = "MPa*m^0.5"
C_STAR_UNIT = "MPa*m/hour"
#: 0 °C in kelvin.
KELVIN = 273.15
#: In kJ/(mol K).
GAS_CONSTANT = 8.31446261815324e-3
