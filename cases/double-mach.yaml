# Woodward and Colella's double Mach reflection (1984). They turn the picture so that the ramp lies along the mesh;
# here it is a real ramp of 30 degrees, through cut cells. The case has no dimensions.
name: double-mach
description: A Mach 10 shock climbs a ramp, with two triple points and a jet along the wall

mesh:
  x: [-0.3, 2.7]
  y: [0, 2]
  cells: [600, 400]

gas: { gamma: 1.4 }

states:
  still: { rho: 1.4, p: 1 }
  shocked: { behindShock: { into: still, mach: 10 } }

initial:
  - state: still
  - state: shocked
    box: { x: [-0.3, 0] }

boundaries:
  xMin: { inflow: shocked }
  xMax: outflow

bodies:
  - name: ramp
    polygon: [[0, 0], [3, 1.7320508], [3, 0]]

time:
  end: 0.2
