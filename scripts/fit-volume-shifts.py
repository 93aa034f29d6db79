"""Fits src/thermo/species/volume-shifts.json to CoolProp. Run it from a built checkout, with conda-forge's coolprop.

Each shift minimises the squared relative error of the volume, on the gas side of the critical point: from 1.05 Tc
(or 250 K if that is more) to 200 K above that, and from 10 to 700 bar, as far as CoolProp's equation reaches.
"""

import json
import subprocess
import tempfile

import CoolProp
from CoolProp.CoolProp import PropsSI

MODELS = ["peng-robinson", "peng-robinson-78", "soave-redlich-kwong", "redlich-kwong", "van-der-waals"]
# CoolProp has no equation for C8H18 (iso-octane), C10H8 or NO.
FLUIDS = {
    "N2": "Nitrogen", "O2": "Oxygen", "Ar": "Argon", "CO2": "CarbonDioxide", "H2O": "Water", "CO": "CarbonMonoxide",
    "H2": "Hydrogen", "He": "Helium", "CH4": "Methane", "C2H4": "Ethylene", "C2H6": "Ethane", "C3H8": "Propane",
    "C4H10": "n-Butane", "C7H16": "n-Heptane", "C10H22": "n-Decane", "C12H26": "n-Dodecane", "C7H8": "Toluene",
    "CH3OH": "Methanol", "C2H5OH": "Ethanol", "NH3": "Ammonia", "N2O": "NitrousOxide", "SF6": "SulfurHexafluoride",
    "R134a": "R134a",
}


def states(fluid):
    cold = max(1.05 * PropsSI("Tcrit", fluid), 250)
    hot = max(min(cold + 200, PropsSI("Tmax", fluid)), cold)
    top = min(7e7, PropsSI("pmax", fluid))
    return [(cold + (hot - cold) * i / 8, 1e6 + (top - 1e6) * j / 23) for i in range(9) for j in range(24)]


def fit(eos, species, fluid):
    points = states(fluid)
    with tempfile.NamedTemporaryFile("w", suffix=".json") as batch:
        json.dump([{"gas": {"eos": eos, "moles": species}, "T": T, "p": p} for T, p in points], batch)
        batch.flush()
        ours = json.loads(subprocess.check_output(["node", "dist/cli.js", "props", "--batch", batch.name]))
    true = [1 / PropsSI("Dmolar", "T", T, "P", p, fluid) for T, p in points]
    plain = [state["Z"] * 8.31446261815324 * state["T"] / state["p"] for state in ours]
    shift = sum((v - u) / v**2 for u, v in zip(plain, true)) / sum(1 / v**2 for v in true)
    return round(shift * 1e6, 2)


shifts = {"notice": {"unit": "cm3/mol, added to the volume", "source": f"fitted to CoolProp {CoolProp.__version__}"}}
shifts.update({eos: {species: fit(eos, species, fluid) for species, fluid in FLUIDS.items()} for eos in MODELS})
with open("src/thermo/species/volume-shifts.json", "w") as file:
    file.write("{\n" + ",\n".join(f"{json.dumps(key)}: {json.dumps(value)}" for key, value in shifts.items()) + "\n}\n")
