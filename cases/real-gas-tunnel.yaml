# What `npm start` runs. The Z tunnel of the FLIC paper, with a rounded corner and a rod across the last leg,
# is full of carbon dioxide at 300 bar. That is far from an ideal gas: Z is 0.78 ahead of the shock.
# Compare with `--set gas.eos=ideal`.
name: real-gas-tunnel
description: A Mach 1.5 shock runs through a tunnel of dense carbon dioxide

mesh:
  x: [-4 cm, 12 cm]
  y: [0, 8 cm]
  cells: [320, 160]

gas:
  eos: peng-robinson
  moles: { CO2: 1 }

states:
  still: { p: 300 bar, T: 150 degC } # thinner or colder, it would condense in the vortex behind the corner
  shocked: { behindShock: { into: still, mach: 1.5 } }

initial:
  - state: still
  - state: shocked
    box: { x: [-4 cm, -1 cm] }

boundaries:
  xMin: { inflow: shocked }

bodies: # their union is solid; they may overlap each other and the mesh's edge
  - name: floor
    polygon: [[-4 cm, 0], [-4 cm, 5.5 cm], [0, 5.5 cm], [0, 1.5 cm], [1.5 cm, 0]]
  - name: roof
    polygon: [[2.5 cm, 8 cm], [2.5 cm, 3.5 cm], [3.5 cm, 2.5 cm], [12 cm, 2.5 cm], [12 cm, 8 cm]]
  - name: corner
    circle: { center: [3.5 cm, 3.5 cm], radius: 1 cm }
  - name: rod
    circle: { center: [6.5 cm, 1.25 cm], radius: 4 mm }

time:
  end: 280 us

probes:
  bend: [2.5 cm, 6.75 cm]
  rod: [6.1 cm, 1.25 cm]

output:
  frames: 20
