# Sod's shock tube (1978), the first test of every compressible solver.
# Copy it with `covolume cases sod > my.yaml`, edit it, and run it with `covolume run my.yaml`.
name: sod
description: A shock, a contact and a rarefaction from one burst diaphragm

mesh:
  x: [0, 1] # a bare number is SI; any quantity may have a unit instead, as in 100 cm
  y: [0, 1]
  cells: [400, 1] # one row is a one-dimensional problem

gas: { gamma: 1.4 } # a perfect gas

states: # two of p, T and rho
  left: { rho: 1, p: 1 }
  right: { rho: 0.125, p: 0.1 }

initial: # painted in order; an entry without a shape fills the mesh
  - state: right
  - state: left
    box: { x: [0, 0.5] }

boundaries: # a side that is not named is a wall
  xMin: outflow
  xMax: outflow

solver:
  scheme: godunov # second order, and the default; flic is the first-order scheme of 1966

time:
  end: 0.2
