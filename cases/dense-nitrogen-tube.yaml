# A shock tube far from the ideal gas: at 500 bar nitrogen has Z = 1.27.
# Compare with `--set gas.eos=ideal`.
name: dense-nitrogen-tube
description: Nitrogen at 500 bar bursts into nitrogen at 50 bar

mesh:
  x: [0, 1 m]
  y: [0, 1 m]
  cells: [400, 1]

gas:
  eos: peng-robinson
  moles: { N2: 1 } # any of 26 species, or air, by moles or by masses

states:
  driver: { p: 500 bar, T: 320 K }
  driven: { p: 50 bar, T: 300 K }

initial:
  - state: driven
  - state: driver
    box: { x: [0, 0.5 m] }

time:
  end: 0.76 ms

probes: # written to probes.csv after every step
  driver: [25 cm, 0.5]
  driven: [75 cm, 0.5]
