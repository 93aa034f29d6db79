# The first application of the FLIC paper (Gentry, Martin and Daly, 1966): Reichenbach's model of the way
# into a shelter. The two bends do not weaken the shock that reaches the door.
# The paper gives the width, the legs and the 1270 cells. The layout and the probes are inferred from its text.
name: z-tunnel
description: A shock of 1.29 atm turns the two corners of a shelter's access tunnel

mesh:
  x: [-8.6 cm, 10.8 cm]
  y: [0, 8 cm]
  cells: [97, 40]

gas: { gamma: 1.4 }

states:
  air: { p: 1 atm, T: 288.15 K }
  shocked: { behindShock: { into: air, overpressure: 1.29 atm } } # or mach, or speed

initial:
  - state: air
  - state: shocked
    box: { x: [-8.6 cm, 0] } # a missing range is the whole axis

boundaries:
  xMin: { inflow: shocked }

bodies:
  - box: { x: [-8.6 cm, 0], y: [0, 6 cm] }
  - box: { x: [2 cm, 10.8 cm], y: [2 cm, 8 cm] }

solver:
  scheme: flic

time:
  end: 700 us

probes:
  point1: [1.9 cm, 7.1 cm] # facing the inlet
  point2: [10.7 cm, 1.1 cm] # the door
