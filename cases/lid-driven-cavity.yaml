# The square cavity at a Reynolds number of 100. The lid moves at Mach 0.03, so a step is as long as twenty
# crossings of a cell by sound.
name: lid-driven-cavity
description: A sliding lid drives a vortex in a square box, at a Reynolds number of 100

mesh:
  x: [0, 0.15 mm]
  y: [0, 0.15 mm]
  cells: [64, 64]

states:
  still: { rho: 1.2, T: 300 K } # a perfect gas: air

initial:
  - state: still

transport: { model: laminar, viscosity: 1.8e-5 Pa s }

boundaries:
  yMax: { wall: { u: 10 m/s } }

solver:
  scheme: implicit

time:
  end: 0.18 ms # the lid travels 12 widths
