"""Prints the CPU seconds that QuTiP takes for the sweep of four levels, and its coherences, as a line of JSON.

    python3 time_qutip_bloch.py WORKLOADS.json
"""
import os
import sys

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ[variable] = "1"

import json
import math
import time
import warnings

warnings.simplefilter("ignore")

import qutip

with open(sys.argv[1], encoding="utf8") as file:
    model = json.load(file)["model"]
ladder, sweep = model["ladder4"], model["sweep"]

lowering = [qutip.projection(4, level, level + 1) for level in range(3)]
coupling = sum(-math.pi * rabi * (down + down.dag()) for rabi, down in zip(ladder["rabi_MHz"], lowering))
jumps = [math.sqrt(2 * math.pi * rate) * down for rate, down in zip(ladder["decay_MHz"], lowering)]
resonant = qutip.liouvillian(coupling, jumps)
slope = qutip.liouvillian(-2 * math.pi * (qutip.qeye(4) - qutip.projection(4, 0, 0)))

start = time.process_time()
detunings = [sweep["start"] + point * sweep["step"] for point in range(sweep["points"])]
coherences = [qutip.steadystate(resonant + detuning * slope)[1, 0] for detuning in detunings]
seconds = time.process_time() - start
print(json.dumps({"seconds": seconds, "re": [value.real for value in coherences], "im": [value.imag for value in coherences]}))
