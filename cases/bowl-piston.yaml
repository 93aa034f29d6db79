# A diesel's bowl. Near top centre the piston squeezes the swirling air into it, and the air spins faster there,
# as a skater does.
name: bowl-piston
description: Swirling air squeezed into the bowl of a diesel piston
geometry: axisymmetric

mesh:
  x: [0, 120 mm] # down to the floor of the bowl, at bottom centre
  y: [0, 50 mm]
  cells: [80, 40]

gas:
  eos: peng-robinson
  moles: air

states:
  charge: { p: 1.5 bar, T: 340 K, swirl: 3000 rpm, k: 2.5, epsilon: 150 }

initial:
  - state: charge

piston:
  crank: { stroke: 100 mm, rod: 200 mm, speed: 1500 rpm, from: -180, to: 0 }
  shape: # it moves with the piston; its top leaves 2 mm to the head
    - polygon:
        - [102 mm, 50 mm]
        - [102 mm, 25 mm]
        - [105 mm, 24 mm]
        - [111 mm, 28 mm]
        - [116 mm, 27 mm]
        - [119 mm, 23 mm]
        - [119 mm, 16 mm]
        - [109 mm, 0]
        - [120 mm, 0]
        - [120 mm, 50 mm]

transport: k-epsilon

boundaries:
  xMin: { wall: { T: 450 K } }
  xMax: { wall: { T: 500 K } } # the crown and the bowl
  yMax: { wall: { T: 400 K } }

# To fire it, add a release of heat and run on past top centre:
# heat: { wiebe: { energy: 1.2 kJ, from: -5, to: 50 } }

probes:
  head: [0, 10 mm]
