"""Times Cantera's Peng-Robinson phase on states from density and energy. It reads JSON, and prints JSON.

The input has `species` (id, formula, Tc, Pc, omega, ranges, nasa7), `moles`, and the lists `rho` and `e`.
"""

import json
import re
import sys
import time

import cantera

job = json.load(sys.stdin)
species = [
    {
        "name": one["id"],
        "composition": {element: int(count or 1) for element, count in re.findall(r"([A-Z][a-z]?)(\d*)", one["formula"])},
        "thermo": {"model": "NASA7", "temperature-ranges": one["ranges"], "data": one["nasa7"]},
        "critical-parameters": {"critical-temperature": one["Tc"], "critical-pressure": one["Pc"], "acentric-factor": one["omega"]},
    }
    for one in job["species"]
]
gas = cantera.Solution(yaml=json.dumps({"phases": [{"name": "gas", "thermo": "Peng-Robinson"}], "species": species}))
gas.TPX = 600, 1e5, job["moles"]

found = []
began = time.perf_counter()
for rho, e in zip(job["rho"], job["e"]):
    gas.UV = e, 1 / rho
    found.append((gas.T, gas.P, gas.sound_speed))
seconds = time.perf_counter() - began
print(json.dumps({"version": cantera.__version__, "rate": len(found) / seconds, "p": [p for _, p, _ in found]}))
