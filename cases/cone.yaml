# The third application of the FLIC paper (Gentry, Martin and Daly, 1966): a shock of infinite strength sweeps
# over a cone of 30 degrees, and leaves a steady stream at Mach 1.89. Taylor and Maccoll's solution puts the
# pressure on the cone at 2.2144. The case has no dimensions: the base radius and the shock's speed are 1.
name: cone
description: A very strong shock sweeps over a cone, and leaves a bow shock standing

geometry: axisymmetric
mesh: # the cone is L = sqrt(3) long, and its surface follows the diagonals of the cells
  x: [-0.4330127018922193, 5.196152422706632] # -L/4 to 3 L
  y: [0, 3]
  cells: [52, 48]

gas: { gamma: 1.4 }

states:
  cold: { rho: 1, p: 1e-6 }
  stream: { rho: 6, p: 0.8333333333333334, u: 0.8333333333333334 }

initial:
  - state: cold
  - state: stream
    box: { x: [-1, 0] }

boundaries:
  xMin: { inflow: stream }
  xMax: outflow
  yMax: outflow

bodies: # any shape may cut the cells at any angle
  - name: cone
    polygon: [[0, 0], [1.7320508075688772, 1], [1.7320508075688772, 0]]

solver:
  scheme: flic

time:
  end: 15.588457268119896 # 9 L

probes:
  surface: [0.9, 0.53] # half way along

output:
  frames: 18
