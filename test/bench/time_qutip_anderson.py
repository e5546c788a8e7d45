"""Prints the CPU seconds that QuTiP 4.7 takes for the interacting Anderson transient, and its occupations, as a line of JSON.

    python3 time_qutip_anderson.py REFERENCE.json
"""
import os
import sys

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ[variable] = "1"

import json
import time
import warnings

warnings.simplefilter("ignore")

import qutip
from qutip.nonmarkov.heom import HEOMSolver, LorentzianPadeBath

with open(sys.argv[1], encoding="utf-8") as file:
    reference = json.load(file)
model = reference["model"]
case = model["interacting"]

started = time.process_time()
lower = qutip.destroy(2)
spins = [qutip.tensor(lower, qutip.qeye(2)), qutip.tensor(qutip.sigmaz(), lower)]
up, down = (spin.dag() * spin for spin in spins)
baths = [
    LorentzianPadeBath(spin, lead["g"], model["W"], lead["mu"], model["T"], case["pade_N"])
    for spin in spins
    for lead in model["leads"].values()
]
solver = HEOMSolver(case["eps"] * (up + down) + case["U"] * up * down, baths, case["depth"])
result = solver.run(qutip.fock_dm([2, 2], [0, 0]), reference["expected"]["t"])
values = [qutip.expect(up + down, state).real for state in result.states]
print(json.dumps({"seconds": time.process_time() - started, "values": values}))
