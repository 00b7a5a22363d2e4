"""One of each kind of object that release 47876ee let users hold, made through its public names.

`version_1.pickles.xz` is what that release wrote when this file was run beside `examples/`.
"""

import lzma
import pickle
import warnings
from functools import partial
from pathlib import Path

import numpy as np

import cracklife as cl
from cracklife import embed, fe, lab, risk
from cracklife.embed import jit

STORED = Path(__file__).with_name("version_1.pickles.xz")
SIZES = {"width": 0.05, "thickness": 0.0125, "load": 0.009}


def designs(examples):
    alloy = cl.alloy("282")
    yield "alloy", alloy
    yield "disc", cl.Disc(inner_radius=0.1, outer_radius=0.25, omega=600, density=8e3, edge="inner")
    tee = {"shank_width": 0.01, "head_width": 0.02, "head_height": 0.01, "fillet_radius": 0.001}
    yield "tee", cl.TSection(**tee, stress=50, loading="remote")
    yield "compact", cl.CompactTension(**SIZES, net_thickness=0.01)
    yield "panel", cl.MiddleTension(width=0.2, thickness=0.005, load=np.array([0.1, 0.12]))
    yield "plate", cl.EdgeCrackedPlate(**SIZES)
    yield "pipe", cl.Pipe(outer_diameter=0.1, wall=0.005, bending_stress=50, shear_stress=10)
    yield "tabulated", cl.TabulatedPart(length=[1e-3, 0.1], f=[1, 1], h=[3, 3], n=5, stress=50)
    yield "maps", (maps := cl.PartMap.load(Path(__file__).with_name("blade_root_version_1.json")))
    yield "mapped", maps(stress=50, fillet=0.002, flank=0.9)
    yield "steel", cl.Norton(1e-16, 5, youngs_modulus=1.5e5, stress_range=(1, 900))
    yield "from_reference", cl.Norton.from_reference(1e-6, 100, 5)
    yield "arrhenius", cl.ArrheniusNorton(A0=1, n=5, activation_energy=300, temperature=600)
    yield "table", alloy.norton(700)
    yield "power_rupture", cl.PowerRupture(1e5, 100, 5)
    yield "larson_miller", alloy.rupture()
    yield "growth", cl.CreepGrowth(0.02, 0.9)
    yield "paris", cl.Paris(1e-11, 3, load_ratio=0)
    yield "walker", cl.Walker(1e-11, 3, 0.5)
    yield "tabulated_law", cl.TabulatedLaw([1, 99], [1e-9, 1e-6])
    yield "history", cl.History([cl.Block(8), cl.Block(16, 0)], [cl.Cycle()])
    yield "stop", cl.Stop.FRACTURE


def answers(x):
    disc, steel, growth = x["disc"], x["steel"], x["growth"]
    yield "creep_life", (life := cl.creep_life(disc, steel, growth, 0.002, 0.02))
    yield "fatigue_life", cl.fatigue_life(x["panel"], x["paris"], 0.001, 0.04, load_ratio=0)
    more = {"fatigue_law": x["walker"], "rupture": x["larson_miller"]}
    yield "service_life", cl.service_life(disc, x["table"], growth, x["history"], 0.001, **more)
    yield "solved_life", cl.creep_life(x["plate"], steel, growth, 0.01, 0.011, method="fe")
    yield "gradient", life.gradient(["omega"])
    yield "allowable", cl.allowable_load(life, 1e4)
    yield "mixed_mode", cl.mixed_mode(x["pipe"], 0.005)
    yield "norton_fit", cl.fit_norton([100, 150, 200], [1e-6, 8e-6, 3e-5])
    yield "function", (function := embed.Function(life, ["a0", "omega"]))
    yield "compiled", jit.prepare(function)
    yield "call", partial(cl.c_star, disc, material=steel)

    inputs = {"a0": risk.Truncated(risk.LogNormal(0.002, 0.3), high=0.01)}
    inputs |= {"omega": risk.Normal(600, 10), "b": risk.Weibull(5, 0.02)}
    yield "distributions", [*inputs.values(), risk.Uniform(0, 1), risk.Empirical([1, 2, 3])]
    detection = risk.TabulatedDetection([0.001, 0.01], [0.1, 0.9])
    yield "inspections", risk.Inspections([1e3], detection)
    yield "risk", (sampled := risk.monte_carlo(life, inputs, samples=1000))
    yield "quantile", sampled.quantile(0.5)
    yield "design_point", risk.form(life, inputs, life.hours / 3)
    plan = {"service": life.hours / 2, "target": 0.01, "detection": risk.Detection(0.002, 0.004)}
    yield "plan", risk.inspection_interval(life, inputs, samples=2000, **plan)


def elements(x):
    coarse, corners = {"mesh_density": 0.5}, [(0.1, 0), (0.1, 0.1), (0, 0.1), (0, 0)]
    outline = [fe.Line(to, name) for to, name in zip(corners, "abcd", strict=True)]
    loads = {"supports": {"a": "xy"}, "pressure": {"c": -10}}
    crack, hole = fe.Crack((0, 0.05), (0.02, 0.05)), fe.circle((0.07, 0.05), 0.01)
    yield "model", (model := fe.Model(outline=outline, holes=[hole], crack=crack, **loads))
    yield "own_solution", fe.solve(model, order=2, error_estimate=False, **coarse)
    yield "solution", fe.solve(x["disc"], 0.01, x["steel"], error_estimate=False, **coarse)
    yield "worst_crack", fe.worst_crack(x["tee"], 0.001, tolerance=None, **coarse)
    yield "transient", fe.transient(x["plate"], 0.01, x["steel"], earliest=0.3, **coarse)


def from_files(examples):
    yield "scan", (scan := cl.Scan.from_case(examples / "specimen_scan.toml"))
    yield "summary", scan.summarise()
    yield "record", (record := cl.read_record(examples / "fatigue_record.csv"))
    setup = lab.Setup(specimen="ct", width=0.05, thickness=0.0125, load=0.008, load_ratio=0.1)
    yield "reduction", lab.reduce_fatigue(record, setup)
    yield "study", lab.compare_methods(record, setup)
    yield "rates", cl.growth_rate([0, 1, 2, 3], [1e-3, 2e-3, 3e-3, 5e-3], method="secant")
    setup = lab.Setup(specimen="ct", **SIZES, creep_exponent=10, youngs_modulus=1.5e5)
    yield "creep_reduction", lab.reduce_creep(cl.read_record(examples / "creep_record.csv"), setup)


def objects(examples):
    with warnings.catch_warnings(action="ignore", category=cl.ModelWarning):
        made = dict(designs(examples))
        return made | dict(answers(made)) | dict(elements(made)) | dict(from_files(examples))


if __name__ == "__main__":
    STORED.write_bytes(lzma.compress(pickle.dumps(objects(Path("examples")))))
