# A shock tube driven by helium. Its sound speed is three times that of air, so the same pressure gives a much
# stronger shock. The dashed line in profiles.png is the exact solution.
name: helium-tube
description: Helium at 8 bar drives a shock into air

mesh:
  x: [0, 2 m]
  cells: [800, 1]

gas:
  eos: peng-robinson
  moles: air # for each state that names no species of its own

states:
  driver: { p: 8 bar, T: 300 K, moles: { He: 1 } } # compositions differ, so species are transported
  driven: { p: 1 bar, T: 300 K }

initial:
  - state: driven
  - state: driver
    box: { x: [0, 1.1 m] }

time:
  end: 1 ms

probes:
  gauge: [1.3 m, 0.5] # the shock passes, and then the helium
