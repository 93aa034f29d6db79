# LA-13981, section 6.1: 95% naphthalene in nitrogen, compressed 15.1 times from 620 K and 0.175 MPa.
# Z falls to 0.80. With walls at 550 K, the gas beside them would pass its dew point at top centre, and the run stop.
# The report gives no dimensions, speed or wall temperature, so those are ours.
name: kiva-naphthalene-95
description: Nitrogen with 95% naphthalene, far from ideal at top centre
geometry: axisymmetric

mesh:
  x: [0, 107.0922 mm] # from the head to the piston, at the start
  y: [0, 50 mm]
  cells: [32, 32]

gas:
  eos: peng-robinson
  masses: { N2: 5, C10H8: 95 }
  kij: [] # the report gives none

states:
  charge: { p: 0.175 MPa, T: 620 K, k: 2.5, epsilon: 150.1 }

initial:
  - state: charge

piston: # it closes xMax, and makes the implicit scheme the default
  crank: { stroke: 100 mm, rod: 200 mm, speed: 1500 rpm, from: -180, to: 0 } # 0 is top centre

transport: k-epsilon

boundaries:
  xMin: { wall: { T: 580 K } } # the head
  xMax: { wall: { T: 580 K } } # the piston's crown
  yMax: { wall: { T: 580 K } } # the liner

time:
  steps: 600 # equal ones; without this key the step is chosen automatically
