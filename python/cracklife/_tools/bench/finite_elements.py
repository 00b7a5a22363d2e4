"""C* of a spinning disc at n = 5, meshing included, against the same problem in scikit-fem.

The peer has quadratic triangles graded to the tip, about as few as reach 1 %, and our own Newton
method, which needs fewer steps than the textbook one.
"""

from typing import Any

import numpy as np

from ..._base.numbers import Array
from ..._materials.norton import Norton
from ..._parts import Disc
from .job import Call, Comparison, Job, Peer

INNER, A, N = 0.5, 0.05, 5.0
#: ρω², in MPa/m², that makes the hoop stress at the bore one.
SPIN = 4 / (3.3 + 0.7 * INNER**2)

_COMPLIANCE = np.array([[1, -0.5, 0], [-0.5, 1, 0], [0, 0, 3]])
_STIFFNESS = np.linalg.inv(_COMPLIANCE)


def _mesh(sectors: int) -> Any:
    """Rings round the tip in the plane of ln r and θ, whose map to the disc keeps angles."""
    from scipy.spatial import Delaunay
    from skfem import MeshTri1, MeshTri2

    bore, tip, step = np.log(INNER), np.log(INNER + A), np.pi / sectors
    radii = (tip - bore) * np.exp(step * np.arange(-round(4.5 / step), round(1.6 / step)))
    rings = (tip + radii[:, None] * np.exp(1j * step * np.arange(sectors + 1))).ravel()
    margin = 0.4 * step * np.abs(rings - tip)
    rings = rings[(rings.real > bore + margin) & (rings.real < -margin)]
    columns, rows = np.linspace(bore, 0, sectors // 2 + 1), np.linspace(0, np.pi, 2 * sectors + 1)
    grid = (columns[:, None] + 1j * rows).ravel()
    grid = grid[(np.abs(grid - tip) > radii[-1] * (1 + step / 2)) | (grid.real == 0)]
    edge = bore + 1j * np.r_[0, radii[radii > 0.5 * (tip - bore)]]
    points = np.r_[tip, rings, grid, edge]
    flat = np.array([points.real, points.imag.round(12)])
    cells = np.ascontiguousarray(Delaunay(flat.T).simplices.T)
    mesh = MeshTri2.from_mesh(MeshTri1(flat, cells))
    curved = np.exp(mesh.doflocs[0] + 1j * mesh.doflocs[1])
    return MeshTri2(np.array([curved.real, curved.imag]), mesh.t)


def _strain(field: Any) -> Array:
    gradient = field.grad
    return np.array([gradient[0, 0], gradient[1, 1], gradient[0, 1] + gradient[1, 0]])


def _apply(matrix: Array, vectors: Array) -> Array:
    product: Array = np.einsum("ij...,j...->i...", matrix, vectors)
    return product


def _norm(matrix: Array, vectors: Array) -> Array:
    norm: Array = np.sqrt((vectors * _apply(matrix, vectors)).sum(axis=0)) + 1e-30
    return norm


def _c_star(basis: Any, velocity: Array, stress: Array) -> float:
    from skfem import ElementTriP2

    scalar = basis.with_element(ElementTriP2())
    distance = np.hypot(scalar.doflocs[0] - INNER - A, scalar.doflocs[1])
    q = scalar.interpolate(np.clip((0.95 - distance / A) / 0.7, 0, 1))
    field = basis.interpolate(velocity)
    energy = (stress * _strain(field)).sum(axis=0) - _norm(_COMPLIANCE, stress) ** (N + 1) / (N + 1)
    (xx, yy, xy), (u, v) = stress, field.grad[:, 0]
    x, y = np.asarray(basis.global_coordinates())
    flux = (xx * u + xy * v - energy) * q.grad[0] + (xy * u + yy * v) * q.grad[1]
    return float(2 * ((flux - SPIN * (x * u + y * v) * np.asarray(q)) * basis.dx).sum())


def scikit_fem_c_star(sectors: int = 10) -> float:
    import skfem
    from scipy.sparse.linalg import splu

    basis = skfem.Basis(_mesh(sectors), skfem.ElementVector(skfem.ElementTriP2()), intorder=4)
    x, y = basis.doflocs
    vertical = np.arange(basis.N) % 2 == 1
    held = vertical & (np.abs(y) < 1e-9) & ((x < 0) | (x > INNER + A - 1e-9))
    held[np.argmin(np.where(vertical, np.inf, x))] = True
    free = np.flatnonzero(~held)
    strains = np.array([_strain(function[0]) for function in basis.basis])
    weighted, dofs = strains * basis.dx, basis.element_dofs
    load = skfem.LinearForm(lambda v, w: SPIN * (w.x * v).sum(axis=0)).assemble(basis)
    form = skfem.BilinearForm(lambda u, v, w: (_strain(v) * _apply(w.c, _strain(u))).sum(axis=0))

    stress, velocity = np.zeros(strains.shape[1:]), np.zeros(basis.N)
    for n, tolerance in (1.0, np.inf), (2.2, 0.1), (N, 0.01):
        for _ in range(30):
            size = _norm(_COMPLIANCE, stress)
            fluidity, unit = size ** (n - 1) + 1e-8, stress / size
            tangent = (_STIFFNESS[..., None, None] - (1 - 1 / n) * unit[:, None] * unit) / fluidity
            kept = stress - _apply(tangent, fluidity * _apply(_COMPLIANCE, stress))
            internal = np.einsum("bieq,ieq->be", weighted, kept)
            forces = load - np.bincount(dofs.ravel(), internal.ravel(), basis.N)
            matrix = form.assemble(basis, c=tangent)[free][:, free].tocsc()
            factors = splu(matrix, "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
            velocity[free] = factors.solve(forces[free])
            rate = np.einsum("bieq,be->ieq", strains, velocity[dofs])
            balanced = kept + _apply(tangent, rate)
            allowed = (2 * _norm(_STIFFNESS, rate)) ** (1 / n) / _norm(_COMPLIANCE, balanced)
            before, stress = stress, balanced * np.minimum(allowed, 1)
            change = np.abs((stress - before) * rate).sum() / np.abs(stress * rate).sum()
            if change < tolerance:
                break
    return _c_star(basis, velocity, stress)


def our_c_star() -> float:
    from ...fe import solve

    disc = Disc(inner_radius=INNER, outer_radius=1, omega=1e3, density=SPIN, edge="inner")
    found = solve(disc, A, Norton(1, N), mesh_density=0.5, error_estimate=False, threads=1)
    assert found.c_star is not None
    return found.c_star


def _build(points: int) -> Comparison:
    def prepare() -> Call:
        import skfem  # noqa: F401

        return scikit_fem_c_star

    return our_c_star, [Peer("scikit-fem", prepare, tolerance=0.02)]


JOBS = [Job("Finite elements: C* to 1 % at n = 5", _build, points=1, scales=False)]
