# The vapour of a heavy molecule, just above its critical point, expands round a corner, as in the turbine of an
# organic Rankine cycle. Z starts at 0.54, and sound gets faster as this gas expands and cools. In an ideal gas it
# gets slower: compare with `--set gas.eos=ideal`.
name: dense-gas-expansion
description: Dense toluene vapour at Mach 1.7 turns a corner of 15 degrees

mesh:
  x: [-2 cm, 10 cm]
  y: [-2.7 cm, 5.3 cm]
  cells: [240, 160]

gas:
  eos: peng-robinson
  moles: toluene

states:
  stream: { p: 40 bar, T: 610 K, mach: 1.7 }

initial:
  - state: stream

boundaries:
  xMin: { inflow: stream }
  xMax: outflow
  yMax: outflow

bodies:
  - name: wall
    polygon: [[-2 cm, 0], [0, 0], [10 cm, -2.679 cm], [10 cm, -3 cm], [-2 cm, -3 cm]]

time:
  end: 1.5 ms

probes:
  wall: [8 cm, -2.1 cm]

output:
  frames: 10
