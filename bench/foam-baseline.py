#!/usr/bin/env python3
"""Run one benchmark case in OpenFOAM v2412 and print one line of JSON.

FOAM_PREFIX names the OpenFOAM installation. docs/performance.md defines the cases.
"""
import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections import deque
from math import cos, log, radians, sin, sqrt
from pathlib import Path
from statistics import fmean

# Gases

RU = 8314.47  # J/(kmol K), OpenFOAM's value
W, TC, PC, OMEGA = 28.0134, 126.192, 3.3958e6, 0.0372  # nitrogen
R = RU / W
CP_LOW = (3.53101, -1.23661e-4, -5.02999e-7, 2.43531e-9, -1.40881e-12, -1046.98, 2.96747)
CP_HIGH = (2.95258, 1.3969e-3, -4.92632e-7, 7.8601e-11, -4.60755e-15, -923.949, 5.87189)
A, B = 0.45724 * (R * TC) ** 2 / PC, 0.07780 * R * TC / PC
KAPPA = 0.37464 + 1.54226 * OMEGA - 0.26992 * OMEGA**2


def pressure(rho, T):
    """Peng-Robinson nitrogen."""
    v, alpha = 1 / rho, (1 + KAPPA * (1 - sqrt(T / TC))) ** 2
    return R * T / (v - B) - A * alpha / (v * v + 2 * B * v - B * B)


def solve(f, target, low, high):
    """Bisect for f(x) = target, where f increases."""
    for _ in range(100):
        middle = (low + high) / 2
        low, high = (middle, high) if f(middle) < target else (low, middle)
    return middle


def thermo(transport, heat, state, mixture):
    return f"""thermoType {{ type hePsiThermo; mixture pureMixture; specie specie;
        transport {transport}; thermo {heat}; equationOfState {state};
        energy sensibleInternalEnergy; }}
        mixture {{ {mixture} }}"""


UNIT_GAS = thermo("const", "hConst", "perfectGas", f"""specie {{ molWeight {RU}; }}
    thermodynamics {{ Cp 3.5; Hf 0; Tref 0; }} transport {{ mu 0; Pr 1; }}""")  # R 1, gamma 1.4


def nitrogen(viscous=False):
    return thermo("sutherland", "janaf", "PengRobinsonGas", f"""
        specie {{ molWeight {W}; }}
        equationOfState {{ Tc {TC}; Pc {PC}; Vc 0.0894; omega {OMEGA}; }}
        thermodynamics {{ Tlow 100; Tcommon 1000; Thigh 6000;
            lowCpCoeffs {text(CP_LOW)}; highCpCoeffs {text(CP_HIGH)}; }}
        transport {{ As {1.407e-6 if viscous else 0}; Ts 111; }}""")


# OpenFOAM dictionaries, as {path: text}

DIMENSIONS = {"p": "1 -1 -2 0 0", "T": "0 0 0 1 0", "U": "0 1 -1 0 0"}
ZERO_GRADIENT = "type zeroGradient;"


def text(value):
    return f"({' '.join(map(text, value))})" if isinstance(value, tuple) else str(value)


def field(name, value, patches):
    """`value` is one value, or a list with one for each cell."""
    if isinstance(value, list):
        kind = "vector" if name == "U" else "scalar"
        value = f"nonuniform List<{kind}> {len(value)} {text(tuple(value))}"
    else:
        value = f"uniform {text(value)}"
    boundary = " ".join(f'"{patch}" {{ {rule} }}' for patch, rule in patches.items())
    return f"""dimensions [{DIMENSIONS[name]}]; internalField {value};
        boundaryField {{ {boundary} #includeEtc "caseDicts/setConstraintTypes" }}"""


def schemes(ddt, div, interpolation=""):
    return f"""ddtSchemes {{ default {ddt}; }} gradSchemes {{ default Gauss linear; }}
        divSchemes {{ default {div}; }} laplacianSchemes {{ default Gauss linear corrected; }}
        interpolationSchemes {{ default linear; {interpolation} }}
        snGradSchemes {{ default corrected; }}"""


def central(nx, ny, gas, states):
    """Inviscid flow on the unit square; `states` holds each cell's (p, T, U), x fastest."""
    corners = tuple((x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1)))
    sides = "(0 4 7 3) (1 2 6 5)" + (" (0 1 5 4) (3 7 6 2)" if ny > 1 else "")
    return {
        "system/blockMeshDict": f"""vertices {text(corners)};
            blocks (hex (0 1 2 3 4 5 6 7) ({nx} {ny} 1) simpleGrading (1 1 1));
            boundary (sides {{ type patch; faces ({sides}); }});
            defaultPatch {{ name unused; type empty; }}""",
        "system/fvSchemes": "fluxScheme Kurganov; " + schemes(
            "Euler", "none",
            "reconstruct(rho) vanLeer; reconstruct(U) vanLeerV; reconstruct(T) vanLeer;"),
        "system/fvSolution": 'solvers { "rho.*" { solver diagonal; } }',
        "constant/thermophysicalProperties": gas,
        **{f"0/{name}": field(name, list(values), {"sides": ZERO_GRADIENT})
           for name, values in zip("pTU", zip(*states))},
    }


# Cases. Each returns (solver, cells, steps, dt, dictionaries, accuracy), where
# accuracy(read) gives the error figure and read(name) gives a final field.

def l1(values, exact):
    return fmean(abs(a - b) for a, b in zip(values, exact))


def quadrants(n, steps, real):
    n = n or 512
    steps = steps or min(50, 3 * n)
    if steps > 3 * n:
        sys.exit(f"foam-baseline: this case ends after {3 * n} steps (3 times --cells)")
    # (rho, p) of the upper right, the two side and the lower left quadrants
    if real:
        gas, u, dt = nitrogen(), 601.688, 1.6e-4 / n
        levels = (400, 150e6), (181.261, 30e6), (53.222, 2.72306e6)
        T = [solve(lambda T: pressure(rho, T), p, TC, 6000) for rho, p in levels]
    else:
        gas, u, dt = UNIT_GAS, 1.206, 0.1 / n
        levels = (1.5, 1.5), (0.5323, 0.3), (0.138, 0.029)
        T = [p / rho for rho, p in levels]
    low = [int(i < n / 2) for i in range(n)]
    states = [(levels[x + y][1], T[x + y], (u * x, u * y, 0)) for y in low for x in low]

    def accuracy(read):  # the top row holds one plane shock, whose position is known
        behind, ahead = levels[0][0], levels[1][0]
        shock = n * (0.5 - steps * dt * u * ahead / (behind - ahead))  # in cells
        exact = [behind + (ahead - behind) * min(1, max(0, shock - i)) for i in range(n)]
        return {"topRowDensityL1Error": l1(read("rho")[-n:], exact) / behind}

    return "rhoCentralFoam", n * n, steps, dt, central(n, n, gas, states), accuracy


def entropy(rho, T):
    """Nitrogen's specific entropy, up to a constant."""
    def cv_integral(c, T):  # of cv/(R T) dT
        return (c[0] - 1) * log(T) + sum(c[i] * T**i / i for i in range(1, 5))

    v, c = 1 / rho, CP_LOW if T < 1000 else CP_HIGH
    s = R * (cv_integral(c, T) - cv_integral(c, 1000))
    da_dT = -A * KAPPA * (1 + KAPPA * (1 - sqrt(T / TC))) / sqrt(T * TC)
    ratio = (v + (1 + sqrt(2)) * B) / (v + (1 - sqrt(2)) * B)
    return s + R * log(v - B) + da_dT / (sqrt(8) * B) * log(ratio)


def piston(n, steps, _real):
    n, steps = n or 40, steps or 600
    length, stroke, radius, duration, p0, T0 = 0.151, 0.141, 0.025, 0.03, 0.175e6, 620
    y, z = radius * cos(radians(2.5)), radius * sin(radians(2.5))
    corners = (-length, 0, 0), (0, 0, 0), (0, y, -z), (-length, y, -z), (0, y, z), (-length, y, z)
    walls, at_rest = "(piston|head|liner)", "value uniform (0 0 0);"
    files = {
        "system/blockMeshDict": f"""vertices {text(corners)};
            blocks (hex (0 1 2 3 0 1 4 5) ({n} {n // 4} 1) simpleGrading (1 1 1));
            boundary (piston {{ type wall; faces ((0 0 5 3)); }}
                head {{ type wall; faces ((1 2 4 1)); }} liner {{ type wall; faces ((3 5 4 2)); }}
                back {{ type wedge; faces ((0 3 2 1)); }} front {{ type wedge; faces ((0 1 4 5)); }});
            defaultPatch {{ name axis; type empty; }}""",
        "system/fvSchemes": schemes("backward", "Gauss linear"),
        "system/fvSolution": """solvers { "rho.*" { solver diagonal; }
                "p.*" { solver PCG; preconditioner DIC; tolerance 1e-10; }
                "(U|e).*" { solver PBiCGStab; preconditioner DILU; tolerance 1e-10; } }
            PIMPLE { nOuterCorrectors 3; nCorrectors 2; correctPhi no; }""",
        "constant/thermophysicalProperties": nitrogen(viscous=True),
        # Scales every x by 1 - amplitude (1 - cos(2 pi frequency t)) / 2.
        "constant/dynamicMeshDict": f"""dynamicFvMesh dynamicInkJetFvMesh; refPlaneX 0;
            amplitude {stroke / length}; frequency {0.5 / duration};""",
        "0/p": field("p", p0, {walls: ZERO_GRADIENT}),
        "0/T": field("T", T0, {walls: ZERO_GRADIENT}),
        "0/U": field("U", (0, 0, 0), {"(head|liner)": f"type fixedValue; {at_rest}",
                                      "piston": f"type movingWallVelocity; {at_rest}"}),
    }

    def accuracy(read):
        rho0 = solve(lambda rho: pressure(rho, T0), p0, 0.1, 10)
        rho = rho0 * length / (length - stroke)
        T = solve(lambda T: entropy(rho, T), entropy(rho0, T0), T0, 6000)
        exact = pressure(rho, T)
        return {"endPressureErrorPercent": 100 * (fmean(read("p")) / exact - 1)}

    return "rhoPimpleFoam", n * (n // 4), steps, duration / steps, files, accuracy


CASES = {"quadrants": quadrants, "quadrants-pr": quadrants, "piston-pr": piston}


# Running

def write(folder, files):
    for name, body in files.items():
        path = folder / name
        kind = {"0/p": "volScalarField", "0/T": "volScalarField", "0/U": "volVectorField"}
        path.parent.mkdir(exist_ok=True)
        path.write_text(f"FoamFile {{ version 2.0; format ascii; class {kind.get(name, 'dictionary')};"
                        f" object {path.name}; }}\n{body}\n")


def read_final(folder, name):
    path, = (p for p in folder.glob(f"*/{name}") if p.parent.name != "0")
    values = path.read_text().split("internalField")[1].split(";")[0]
    return [float(v) for v in values.split("(")[-1].strip(")\n ").removeprefix("uniform").split()]


def run(prefix, folder, program, *arguments):
    """Run a program; return the times at which its loop began and each step ended."""
    env = {**os.environ, "WM_PROJECT_DIR": str(prefix), "PWD": str(folder),
           "PATH": f"{prefix / 'bin'}{os.pathsep}{os.environ.get('PATH', os.defpath)}"}
    marks, tail = [], deque(maxlen=30)
    with subprocess.Popen([prefix / "bin" / program, *arguments], cwd=folder, env=env, text=True,
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT) as process:
        for line in process.stdout:
            if line.startswith(("Starting time loop", "ExecutionTime")):
                marks.append(time.perf_counter())
            tail.append(line)
    if process.returncode:
        sys.exit(f"{''.join(tail)}foam-baseline: {program} failed (status {process.returncode})")
    return marks


def run_on_two_cores(prefix, folder, solver):
    # The conda-forge build loads its serial libPstream unless given its MPI one.
    library = next(prefix.glob("lib/*mpich*/libPstream.so"), None)
    if not library:
        sys.exit("foam-baseline: --cores 2 needs an OpenFOAM built with MPICH")
    write(folder, {"system/decomposeParDict":
                   "numberOfSubdomains 2; method simple; coeffs { n (2 1 1); }"})
    run(prefix, folder, "decomposePar")
    # MPICH's single-machine launcher: its mpirun would listen on every network interface.
    marks = run(prefix, folder, "mpiexec.gforker", "-n", "2",
                "env", f"LD_PRELOAD={library}", "UCX_TLS=self,sm", solver, "-parallel")
    run(prefix, folder, "reconstructPar", "-latestTime")
    return marks


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", choices=CASES)
    parser.add_argument("--cells", type=int, metavar="N", help="cells along x: even, 8 or more")
    parser.add_argument("--steps", type=int, metavar="N", help="time steps")
    parser.add_argument("--cores", type=int, choices=(1, 2), default=1)
    args = parser.parse_args()
    if args.cells is not None and (args.cells < 8 or args.cells % 2):
        parser.error("--cells must be even and at least 8")
    if args.steps is not None and args.steps < 1:
        parser.error("--steps must be at least 1")
    if not os.environ.get("FOAM_PREFIX"):
        sys.exit("foam-baseline: set FOAM_PREFIX to the OpenFOAM installation, the folder "
                 "that holds bin/rhoCentralFoam (docs/performance.md says how to install it)")
    prefix = Path(os.environ["FOAM_PREFIX"]).resolve()
    solver, cells, steps, dt, files, accuracy = CASES[args.case](
        args.cells, args.steps, args.case.endswith("-pr"))
    if not (prefix / "bin" / solver).is_file():
        sys.exit(f"foam-baseline: FOAM_PREFIX is {prefix}, which has no bin/{solver}")

    with tempfile.TemporaryDirectory(prefix="foam-baseline-") as name:
        folder = Path(name)
        write(folder, {
            **files,
            "constant/turbulenceProperties": "simulationType laminar;",
            # Fields are written once, after the last step and so outside the timing.
            "system/controlDict": f"""startFrom startTime; startTime 0; stopAt endTime;
                endTime {steps * dt}; deltaT {dt}; timePrecision 12; runTimeModifiable no;
                writeControl timeStep; writeInterval {steps + 1}; writePrecision 15;
                functions {{ final {{ type writeObjects; libs (utilityFunctionObjects);
                    objects (rho p); writeControl onEnd; }} }}""",
        })
        run(prefix, folder, "blockMesh")
        marks = (run(prefix, folder, solver) if args.cores == 1
                 else run_on_two_cores(prefix, folder, solver))
        if len(marks) != steps + 1:
            sys.exit(f"foam-baseline: {solver} took {len(marks) - 1} steps, not {steps}")
        errors = accuracy(lambda name: read_final(folder, name))

    seconds = marks[-1] - marks[0]
    print(json.dumps({"case": args.case, "solver": solver, "cells": cells, "steps": steps,
                      "cores": args.cores, "solverSeconds": round(seconds, 4),
                      "cellUpdatesPerSecond": round(cells * steps / seconds),
                      **{key: float(f"{value:.4g}") for key, value in errors.items()}}))


if __name__ == "__main__":
    main()
