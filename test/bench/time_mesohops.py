"""Prints the CPU seconds per trajectory that MesoHOPS 1.6.1 takes for some workloads, as a line of JSON.

    MESOHOPS_DIR=CHECKOUT python3 time_mesohops.py WORKLOADS.json NAME...

It needs NumPy, SciPy and Numba. Imports, compilation and the making of the matrices are not timed.
"""
import os
import sys

# These must be in place before NumPy loads.
for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "NUMBA_NUM_THREADS"):
    os.environ[variable] = "1"
sys.dont_write_bytecode = True
sys.path.insert(0, os.path.join(os.environ["MESOHOPS_DIR"], "src"))

import contextlib
import io
import json
import time
import warnings

import numpy
from mesohops.trajectory import dyadic_spectra
from mesohops.trajectory.exp_noise import bcf_exp
from mesohops.trajectory.hops_trajectory import HopsTrajectory
from scipy import sparse

warnings.simplefilter("ignore")
SEEDS = (0, 1, 2)


def terms_of(workload):
    return [[complex(mode[key]["re"], mode[key]["im"]) for key in "gw"] for mode in workload["modes"]]


def hamiltonian_of(workload):
    count = workload["n_sites"]
    return sparse.diags([float(workload["V"])] * 2, [1, -1], shape=(count, count)).tocoo()


def populations(workload):
    """A function that runs the trajectory of a seed."""
    count, adaptive, modes = workload["n_sites"], workload["adaptive"], workload["modes"]
    projectors = [sparse.coo_matrix(([1.0], ([site], [site])), shape=(count, count)) for site in range(count)]
    operators = [projector for projector in projectors for _ in modes]
    terms = terms_of(workload) * count
    system = {
        "HAMILTONIAN": hamiltonian_of(workload),
        "GW_SYSBATH": terms,
        "L_HIER": operators,
        "L_NOISE1": operators,
        "ALPHA_NOISE1": bcf_exp,
        "PARAM_NOISE1": terms,
    }
    filters = [["Markovian", [mode["markovian"] for mode in modes] * count]]
    early = adaptive and {
        "EARLY_INTEGRATOR_STEPS": adaptive["early_steps"],
        "INCHWORM_CAP": adaptive["early_iterations_max"],
    }

    def run(seed):
        noise = {"SEED": seed, "MODEL": "FFT_FILTER", "TLEN": workload["noise_length"], "TAU": workload["noise_dt"]}
        trajectory = HopsTrajectory(
            dict(system),
            noise_param=noise,
            hierarchy_param={"MAXHIER": workload["k_max"], "STATIC_FILTERS": filters},
            eom_param={"EQUATION_OF_MOTION": "NORMALIZED NONLINEAR"},
            integration_param=early and dict(early),
        )
        if adaptive:
            trajectory.make_adaptive(
                *(adaptive[key] for key in ("delta_A", "delta_S", "update_every_steps", "f_discard"))
            )
        trajectory.initialize(numpy.eye(1, count, workload["initial_site"], complex)[0])
        trajectory.propagate(workload["t_max"], workload["dt"])
        return numpy.abs(trajectory.storage["psi_traj"]) ** 2

    return run


def absorption(workload):
    count, along = workload["n_sites"], numpy.array([0, 0, 1])
    light = dyadic_spectra.prepare_spectroscopy_input_dict(
        "ABSORPTION", {"t_1": workload["t_max"]}, {"E_1": along}, {"list_ket_sites": list(range(1, count + 1))}
    )
    molecules = dyadic_spectra.prepare_chromophore_input_dict(
        numpy.tile(along, (count, 1)),
        numpy.pad(hamiltonian_of(workload).toarray(), (1, 0)),
        {"list_modes": sum(terms_of(workload), [])},
    )
    truncations = dyadic_spectra.prepare_convergence_parameter_dict(workload["dt"], workload["k_max"])

    def run(seed):
        trajectory = dyadic_spectra.DyadicSpectra(light, molecules, truncations, seed)
        trajectory.initialize()
        return trajectory.calculate_spectrum()

    return run


def seconds_each(workload):
    prepare = {"populations": populations, "absorption": absorption}[workload["kind"]]
    brief = dict(workload, t_max=8 * workload["dt"], n_sites=4, k_max=3)
    for adaptive in (None, workload["adaptive"]):
        prepare(dict(brief, adaptive=adaptive))(len(SEEDS))
    run = prepare(workload)
    start = time.process_time()
    for seed in SEEDS:
        run(seed)
    return (time.process_time() - start) / len(SEEDS)


with open(sys.argv[1]) as file, contextlib.redirect_stdout(io.StringIO()):
    workloads = json.load(file)["model"]
    seconds = {name: seconds_each(workloads[name]) for name in sys.argv[2:]}
print(json.dumps(seconds))
