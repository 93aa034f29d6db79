# A Mach 1.22 shock in air strikes a sphere of helium, in a layout like that of Haas and Sturtevant's
# experiments. The light gas is pushed faster than the air, and rolls up into a vortex ring.
# For a heavy bubble, which focuses the shock, try `--set states.bubble.moles=R134a`.
name: shock-bubble
description: A shock turns a bubble of helium into a vortex ring

geometry: axisymmetric
mesh:
  x: [-5 cm, 17.5 cm]
  y: [0, 4.5 cm]
  cells: [450, 90]

gas:
  eos: ideal
  moles: air

states:
  air: { p: 1 atm, T: 20 degC }
  bubble: { p: 1 atm, T: 20 degC, moles: He }
  shocked: { behindShock: { into: air, mach: 1.22 } }

initial:
  - state: air
  - state: shocked
    box: { x: [-5 cm, -3 cm] }
  - state: bubble
    circle: { center: [0, 0], radius: 2.25 cm }

boundaries:
  xMin: { inflow: shocked }
  xMax: outflow

time:
  end: 450 us
