# A sphere in a Mach 3 stream of air. Van Dyke and Gordon (NASA TR R-1, 1959) put its bow shock 0.213 radii ahead.
# The wake is that of a gas with no viscosity, and says little of a real one.
name: sphere
description: The bow shock and the wake of a sphere at Mach 3

geometry: axisymmetric
mesh:
  x: [-8 cm, 17 cm]
  y: [0, 12.5 cm]
  cells: [200, 100] # 40 to a radius

gas: { gamma: 1.4 }

states:
  stream: { p: 1 bar, T: 300 K, mach: 3 }

initial:
  - state: stream

boundaries:
  xMin: { inflow: stream }
  xMax: outflow
  yMax: outflow

bodies:
  - name: sphere
    circle: { center: [0, 0], radius: 5 cm }

time:
  end: 1 ms

probes:
  nose: [-5 cm, 0] # the exact pitot pressure is 12.06 bar
