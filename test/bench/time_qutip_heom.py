"""Prints the CPU seconds that QuTiP 4.7 takes for one HEOM workload, and its result, as a line of JSON.

    python3 time_qutip_heom.py WORKLOADS.json NAME

For the 2D response QuTiP only builds the generator. SciPy then moves each occupied block by a Taylor series, with the
detection taken backwards once and all first delays in one batch, which is far quicker than QuTiP's own solver.
"""
import os
import sys

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ[variable] = "1"

import json
import time
import warnings

warnings.simplefilter("ignore")

import numpy
import qutip
import scipy.sparse
from qutip.nonmarkov.heom import BosonicBath, HEOMSolver

# Energies are in units of 100 cm^-1.
UNIT = 100.0
PER_FS = UNIT * 1.883651567e-4


def solver_for(hamiltonian, couplings, cases, depth):
    liouvillian = qutip.liouvillian(qutip.Qobj(hamiltonian / UNIT))
    baths = []
    for diagonal, case in zip(couplings, cases):
        operator = qutip.Qobj(numpy.diag(diagonal))
        rates = [rate / UNIT for rate in case["nu_cm"]]
        real, imaginary = ([value / UNIT**2 for value in case["c_cm2"][part]] for part in ("re", "im"))
        baths.append(BosonicBath(operator, real, rates, imaginary[:1], rates[:1]))
        commutator = qutip.spre(operator) - qutip.spost(operator)
        liouvillian -= case["delta_cm"] / UNIT * commutator * commutator
    return HEOMSolver(liouvillian, baths, depth)


def populations(model, case):
    hamiltonian = numpy.array(model["fmo"]["hamiltonian"]) - 12400 * numpy.eye(7)
    solver = solver_for(hamiltonian, numpy.eye(7), [case] * 7, case["depth"])
    result = solver.run(qutip.fock_dm(7, 0), numpy.arange(51) * 20 * PER_FS)
    return [float(value.real) for state in result.states for value in state.diag()]


def advanced(generator, states, duration):
    steps = int(numpy.ceil(abs(generator).sum(axis=1).max() * duration / 8))
    for _ in range(steps):
        term, order = states, 0
        while order < 3 or abs(term).max() > 1e-8:
            order += 1
            term = generator @ term * (duration / steps / order)
            states = states + term
    return states


def response(case):
    """The sum of each pathway over the grid. The states are g, 1, 2 and f, and QuTiP stacks columns."""
    (first, coupling), (_, second) = numpy.array(case["hamiltonian"]) - case["frame_cm"] * numpy.eye(2)
    hamiltonian = numpy.diag([0, first, second, first + second])
    hamiltonian[1, 2] = hamiltonian[2, 1] = coupling
    solver = solver_for(hamiltonian, [[0, 1, 0, 1], [0, 0, 1, 1]], case["baths"], case["depth"])
    whole = scipy.sparse.csr_matrix(solver.RHSmat)
    members = whole.shape[0] // 16
    up = numpy.zeros((4, 4))
    up[1, 0] = up[3, 2] = case["dipoles"][0][0]
    up[2, 0] = up[3, 1] = case["dipoles"][1][0]
    manifold = [0, 1, 1, 2]

    def rows(ket, bra):
        own = [4 * b + a for b in range(4) for a in range(4) if (manifold[a], manifold[b]) == (ket, bra)]
        return (16 * numpy.arange(members)[:, None] + own).ravel()

    def acting(left, right, source, target):
        operator = scipy.sparse.kron(scipy.sparse.identity(members), numpy.kron(right.T, left), format="csr")
        return operator[rows(*target)][:, rows(*source)]

    def generator(block):
        return whole[rows(*block)][:, rows(*block)]

    def sampled(matrix, start):
        columns = [start]
        while len(columns) < 64:
            columns.append(advanced(matrix, columns[-1], 5 * PER_FS))
        return numpy.array(columns).T

    def on_top(matrix, block):
        vector = numpy.zeros(whole.shape[0], complex)
        vector[:16] = matrix.ravel(order="F")
        return vector[rows(*block)]

    one, ground = numpy.eye(4), numpy.diag([1.0, 0, 0, 0])
    detected = {block: sampled(generator(block).T.tocsr(), on_top(up, block)) for block in [(1, 0), (2, 1)]}
    sides = {
        "RP": ((0, 1), ground @ up.T, (one, up), (up, one)),
        "NR": ((1, 0), up @ ground, (up.T, one), (one, up.T)),
    }
    sums = {}
    for side, (block, start, to_ground, to_excited) in sides.items():
        coherences = sampled(generator(block), on_top(start, block))
        waited = {
            target: advanced(generator(target), acting(*sandwich, block, target) @ coherences, case["t2_fs"] * PER_FS)
            for target, sandwich in [((0, 0), to_ground), ((1, 1), to_excited)]
        }
        for name, sign, source, sandwich, target in [
            ("GSB", 1, (0, 0), (up, one), (1, 0)),
            ("SE", 1, (1, 1), (one, up), (1, 0)),
            ("ESA", -1, (1, 1), (up, one), (2, 1)),
        ]:
            total = sign * (detected[target].T @ (acting(*sandwich, source, target) @ waited[source])).sum()
            sums[f"{name}_{side}"] = {"re": total.real, "im": total.imag}
    return sums


with open(sys.argv[1], encoding="utf-8") as file:
    models = json.load(file)["model"]
workload = models[sys.argv[2]]
started = time.process_time()
values = response(workload) if sys.argv[2] == "dimer_2d" else populations(models, workload)
print(json.dumps({"seconds": time.process_time() - started, "values": values}))
