"""Reads OpenQASM with QuTiP, and prints the state before its measurements as (re, im) pairs."""
import json
import sys

from qutip import basis, tensor
from qutip.qip.qasm import read_qasm

circuit = read_qasm(sys.stdin.read(), strmode=True)
circuit.gates = [gate for gate in circuit.gates if type(gate).__name__ != "Measurement"]
state = tensor([basis(2, 0)] * circuit.N)
for propagator in circuit.propagators():
    state = propagator * state
print(json.dumps([part for value in state.full().ravel() for part in (value.real, value.imag)]))
