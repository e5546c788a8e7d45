"""Prints the CPU seconds that UFSS 0.2.5 takes for one workload, as a line of JSON.

    UFSS_DIR=CHECKOUT python3 time_ufss.py WORKLOADS.json NAME

It needs NumPy, SciPy, Matplotlib, PyYAML and PyX. UFSS gets the quickest settings known to stay within 1 %.
"""
import os
import sys

# These must be in place before NumPy loads.
for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ[variable] = "1"
os.environ["MPLBACKEND"] = "Agg"
sys.dont_write_bytecode = True
sys.path.insert(0, os.environ["UFSS_DIR"])
sys.modules["pyfftw"] = None

import contextlib
import io
import json
import tempfile
import time
import warnings

warnings.simplefilter("ignore")

import numpy
import ufss
import yaml


class ByManifold:
    """Separate diagrams on the blocks that UFSS's own model generator builds."""

    points_per_pulse = 13
    composite = False

    def __init__(self, model):
        self.model = model

    def describe(self):
        model, rates = self.model, self.model["generator_parameters"]
        count = len(model["site_energies"])
        # The generator insists on a mode; an undisplaced one with no quanta adds nothing.
        modes = model.get("modes", [{"site": 0, "omega": 1.0, "d": 0.0}])
        return dict(
            site_energies=[energy - model["frame_hint"] for energy in model["site_energies"]],
            site_couplings=[model["couplings"][i][j] for i in range(count) for j in range(i + 1, count)],
            dipoles=model["dipoles"],
            maximum_manifold=model["max_excitations"],
            truncation_size=1 + model.get("max_total_quanta", 0),
            vibrations=[dict(site_label=mode["site"], omega_g=mode["omega"], displacement=-mode["d"]) for mode in modes],
            bath=dict(
                kT=rates["kT"],
                vibrational_gamma=rates.get("gamma_v", 0),
                optical_dephasing_gamma=rates["gamma_d1"],
                site_to_site_relaxation_gamma=rates["gamma_r2"],
                site_to_site_dephasing_gamma=rates["gamma_d2_per_unordered_pair"],
            ),
        )

    def build(self, folder):
        with open(os.path.join(folder, "simple_params.yaml"), "w") as file:
            yaml.dump(self.describe(), file)
        if len(self.model["site_energies"]) <= self.model["max_excitations"]:
            return ufss.HLG.run(folder, halfway_basis=False, for_RKE=False)
        # With fewer excitations than sites, this version only finishes if it does not cut the site space.
        uncut = {"extract_electronic_subspace": lambda self, operator, low, high: operator}
        generator = type("Uncut", (ufss.HLG.OpenPolymerVibrations,), uncut)
        parameters = os.path.join(folder, "params.yaml")
        ufss.HLG.convert(folder, halfway_basis=False)
        ufss.HLG.PolymerVibrations(parameters)
        generator(parameters, for_RKE=False)

    def prepare(self, engine):
        if "modes" in self.model:
            engine.undersample_factor = 3


class Undivided:
    """Composite diagrams on the whole Liouvillian of a dimer, which is quicker for so small a model."""

    points_per_pulse = 19
    composite = True

    def __init__(self, model):
        self.model = model
        self.lowering = [numpy.kron(numpy.eye(2, k=1), numpy.eye(2)), numpy.kron(numpy.eye(2), numpy.eye(2, k=1))]

    def operator(self, terms):
        total = numpy.zeros((4, 4))
        for coefficient, words in terms:
            term = coefficient * numpy.eye(4)
            for word in words.split():
                lowering = self.lowering[int(word[-1])]
                term = term @ (lowering.T if word.startswith("ad") else lowering)
            total += term
        return total

    def build(self, folder):
        model, one = self.model, numpy.eye(4)
        sites = [[energy - model["frame_hint"], f"ad{i} a{i}"] for i, energy in enumerate(model["site_energies"])]
        hamiltonian = self.operator(sites + [[model["couplings"][0][1], words] for words in ("ad0 a1", "ad1 a0")])
        components = [self.operator([[d[axis], f"ad{i}"] for i, d in enumerate(model["dipoles"])]) for axis in range(3)]
        ufss.HLG.manualH(hamiltonian, numpy.stack(components, axis=-1), savedir=folder, RWA=False)

        jumps = [numpy.sqrt(jump["rate"]) * self.operator(jump["operator"]) for jump in model["lindblad"]]
        damping = -sum(jump.T @ jump for jump in jumps) / 2
        sandwiches = [(jump, jump.T) for jump in jumps] + [(damping, one), (one, damping)]
        dissipator = ufss.HLG.LiouvillianConstructor.make_Liouvillian(sandwiches)
        ufss.HLG.manualD(dissipator, savedir=folder, H_eigenbasis=False, conserve_memory=False)

    def prepare(self, engine):
        ground = numpy.zeros((4, 4))
        ground[0, 0] = 1
        engine.set_rho0_manual(ground)


def set_up(way, folder):
    model, pulses = way.model, way.model["signal"]["pulses"]
    way.build(folder)
    engine = ufss.UF2DensityMatrices(
        os.path.join(folder, "open"),
        detection_type="complex_polarization",
        interp_kind="linear",
        conserve_memory="modes" in model,
    )
    grids = [pulse["sigma"] * numpy.linspace(-3, 3, way.points_per_pulse) for pulse in pulses]
    envelopes = [ufss.gaussian(grid, pulse["sigma"]) for grid, pulse in zip(grids, pulses)]
    carriers = [pulse["carrier"] - model["frame_hint"] for pulse in pulses]
    engine.set_efields(grids, envelopes, carriers, list(map(tuple, model["signal"]["interactions"])))
    # The workloads ask for P(t), so its Fourier transform is left out.
    engine.polarization_to_signal = lambda polarization, **unused: polarization
    way.prepare(engine)
    return engine


def polarization_of(way, engine):
    signal = way.model["signal"]
    vectors = list(numpy.array(signal["polarizations"], dtype=float))
    engine.set_t_manual(numpy.array(signal["t"], dtype=float))
    engine.set_pulse_delays([numpy.array(axis, dtype=float) for axis in signal["delays"]])
    if signal["average"] == "none":
        engine.polarization_sequence = vectors
        engine.reset()
        return engine.calculate_signal_all_delays(composite_diagrams=way.composite)
    average = ufss.signals.IsotropicAverage(engine, composite_diagrams=way.composite)
    return average.averaged_signal(["xyz"[vector.argmax()] for vector in vectors], return_signal=True)


def timed(work, *arguments):
    start = time.process_time()
    return work(*arguments), time.process_time() - start


if __name__ == "__main__":
    with open(sys.argv[1]) as file:
        workloads = json.load(file)
    name = sys.argv[2]
    model = workloads["model"][name]
    way = (ByManifold if "modes" in model or len(model["site_energies"]) > 2 else Undivided)(model)
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
        engine, setup = timed(set_up, way, folder)
        polarization, signal = timed(polarization_of, way, engine)
    norm = numpy.linalg.norm(polarization) / workloads["expected"][name]["l2_norm_of_whole_array"]
    print(json.dumps({"setup": setup, "signal": signal, "normRatio": norm}))
