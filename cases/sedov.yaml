# Sedov's point blast: energy set free at the centre of a cold gas. Kamm and Timmes give this energy as the one
# that puts the shock at a radius of 1 at t = 1, with a density of 6 behind it. See docs/tutorials/blast.md.
name: sedov
description: The blast wave from a point, on a spherical mesh

geometry: spherical # one row; x is the radius, and totals are for the whole sphere
mesh:
  x: [0, 1.2]
  cells: [240, 1]

gas: { gamma: 1.4 }

states:
  cold: { rho: 1, p: 1e-6 } # the exact solution has no pressure ahead of the shock

initial:
  - state: cold
  - charge: { energy: 0.851072, radius: 0.02 } # a smaller one is hotter, and takes more steps

boundaries:
  xMax: outflow

time:
  end: 1
