# Figure 5 of the FLIC paper (Gentry, Martin and Daly, 1966): what the artificial viscosity does to a steady
# bow shock. The figure has two rows. This is the lower one; for the upper one, run
#   covolume run blunt-cylinder --set solver.viscosity.B=0
# That warns of the stability limit, but the transport's own diffusion keeps this flow steady.
# The case has no dimensions: the radius, the density and the sound speed are all 1.
name: blunt-cylinder
description: The bow shock of a flat-faced cylinder at Mach 3.15

geometry: axisymmetric
mesh:
  x: [-1.25, 1]
  y: [0, 2.5]
  cells: [90, 50]

gas: { gamma: 1.4 }

states:
  stream: { rho: 1, p: 0.7142857142857143, mach: 3.15 }

initial:
  - state: stream

boundaries:
  xMin: { inflow: stream }
  xMax: outflow
  yMax: outflow

bodies:
  - name: cylinder
    box: { x: [0, 1], y: [0, 1] }

solver:
  scheme: flic
  cfl: 0.5
  viscosity:
    B: 0.5 # its strength; the default is 0.3
    K: 0 # it acts below Mach 1/sqrt(K), so 0 means everywhere; the default is 1

time:
  end: 8

probes:
  nose: [0, 0] # the exact pitot pressure is 9.462
