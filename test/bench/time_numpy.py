"""Prints, as a line of JSON, the best milliseconds that NumPy takes on one thread for random complex matrices.

    python3 time_numpy.py product|eigen SIZE
"""
import os
import sys

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ[variable] = "1"

import json
import time

import numpy

size = int(sys.argv[2])
random = numpy.random.default_rng(1)
first, second, out = (random.random((size, 2 * size)).view(complex) - (0.5 + 0.5j) for _ in range(3))
work = {"product": lambda: numpy.matmul(first, second, out=out), "eigen": lambda: numpy.linalg.eig(first)}[sys.argv[1]]

times = []
deadline = time.perf_counter() + 0.3
while len(times) < 2 or time.perf_counter() < deadline:
    started = time.perf_counter()
    work()
    times.append(time.perf_counter() - started)
print(json.dumps(1000 * min(times)))
