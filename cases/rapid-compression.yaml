# A rapid compression machine. The piston scrapes the cold layer off the liner and rolls it into a vortex, which
# spoils the uniform core that a measurement of ignition needs. Then the piston is held, and the gas cools.
name: rapid-compression
description: A rapid compression machine, and the vortex that its piston rolls up
geometry: axisymmetric

mesh:
  x: [0, 200 mm]
  y: [0, 25 mm]
  cells: [80, 48]

gas:
  eos: peng-robinson
  moles: { N2: 50, Ar: 50 }

states:
  charge: { p: 1 bar, T: 300 K }

initial:
  - state: charge

piston:
  # Time and volume, on any scale. A measured trace goes in a file: "volume: trace.csv".
  volume:
    - [0, 10]
    - [5 ms, 9.7]
    - [10 ms, 8.7]
    - [15 ms, 7.0]
    - [20 ms, 4.8]
    - [25 ms, 2.3]
    - [28 ms, 1.2]
    - [30 ms, 1]
  after: hold # stay at the least volume
  # A crevice round the piston swallows the cold layer:
  # shape: [{ box: { x: [180 mm, 200 mm], y: [0, 23 mm] } }]

transport: laminar

boundaries:
  xMin: { wall: { T: 300 K } }
  xMax: { wall: { T: 300 K } }
  yMax: { wall: { T: 300 K } }

time:
  end: 50 ms

probes:
  centre: [10 mm, 0]
