# The second application of the FLIC paper (Gentry, Martin and Daly, 1966). A flat-faced cylinder flies at
# Mach 3.15 until its bow shock is steady, and then meets a Mach 3.15 shock head on. The pressure on its nose
# leaps from 13 to 300 times that of the stream, and settles at 161.
# The case has no dimensions: the radius, the density and the sound speed are all 1.
name: shock-on-shock
description: A supersonic blunt body flies into a plane shock

geometry: axisymmetric # x runs along the axis, and y is the radius
mesh:
  x: [-1.25, 0.5]
  y: [0, 2.5]
  cells: [70, 50]

gas: { gamma: 1.4 }

states:
  stream: { rho: 1, p: 0.7142857142857143, mach: 3.15 }
  shocked: { behindShock: { into: stream, mach: 3.15 } } # relative to the stream

initial:
  - state: stream

boundaries: # yMin is the axis by itself
  xMin:
    inflow: # states in time; a table file would do for a decaying shock
      - { state: stream }
      - { at: 8, state: shocked }
  xMax: outflow
  yMax: outflow

bodies:
  - name: cylinder
    box: { x: [0, 0.5], y: [0, 1] }

solver:
  scheme: flic

time:
  end: 11

probes:
  nose: [0, 0] # a point on a wall reads the gas beside it

output: # or frames: 20, or every: 0.5
  times: [8, 8.1, 8.15, 8.2, 8.25, 8.3, 8.4, 8.5, 8.6, 8.8, 9, 9.5]
