# The forebody drag of a cone, for which Taylor and Maccoll's solution is exact. Sims (NASA SP-3004, 1964) gives a
# pressure coefficient of 0.2022, and that is also the drag coefficient on the area of the base.
name: cone-drag
description: The wave drag of a 15 degree cone at Mach 2

geometry: axisymmetric
mesh:
  x: [-0.1, 1]
  y: [0, 0.8]
  cells: [132, 96]

gas: { gamma: 1.4 }

states:
  stream: { p: 1 bar, T: 300 K, mach: 2 }

initial:
  - state: stream

boundaries:
  xMin: { inflow: stream }
  xMax: outflow
  yMax: { farfield: stream }

bodies:
  - name: cone
    polygon: [[0, 0], [1, 0.267949], [1, 0]] # its base lies on the mesh's edge, and takes no load

reference: { state: stream, area: 0.225556 m2 }

time:
  steady: 1e-4
