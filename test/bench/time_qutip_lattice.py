"""Times QuTiP's mesolve on the periodic XYZ lattice. Reads {count, bonds, t, rtol, atol}, and prints one line of JSON."""
import json
import sys
import time

import qutip

asked = json.load(sys.stdin)
count = asked["count"]


def on(operator, site):
    return qutip.tensor([operator if place == site else qutip.qeye(2) for place in range(count)])


couplings = [(0.9, qutip.sigmax()), (1.0, qutip.sigmay()), (1.0, qutip.sigmaz())]
hamiltonian = sum(size * on(pauli, a) * on(pauli, b) for a, b in asked["bonds"] for size, pauli in couplings)
jumps = [on(qutip.sigmam(), site) for site in range(count)]
magnetisation = sum(on(qutip.sigmaz(), site) for site in range(count)) / count
down = qutip.tensor([qutip.basis(2, 1)] * count)
tolerances = {"rtol": asked["rtol"], "atol": asked["atol"], "nsteps": 10**6}
options = qutip.Options(**tolerances) if qutip.__version__.startswith("4") else tolerances

started = time.process_time()
result = qutip.mesolve(hamiltonian, down, asked["t"], jumps, e_ops=[magnetisation], options=options)
print(json.dumps({"seconds": time.process_time() - started, "Mz": result.expect[0].real.tolist()}))
