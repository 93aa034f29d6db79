# A diamond airfoil, a tenth as thick as it is long, meets a Mach 2 stream at 5 degrees. Shock-expansion theory is
# exact for it. For a section of your own, replace the polygon by
#   - { name: airfoil, file: naca0012.dat }
name: diamond-airfoil
description: The lift and wave drag of a diamond airfoil at Mach 2

mesh:
  x: [-0.2, 1.4]
  y: [-0.5, 0.5]
  cells: [320, 200]

gas: { gamma: 1.4 }

states:
  stream: { p: 1 bar, T: 300 K, u: 691.881, v: 60.5317 } # Mach 2, rising at 5 degrees

initial:
  - state: stream

boundaries:
  xMin: { inflow: stream }
  xMax: outflow
  yMin: { farfield: stream }
  yMax: { farfield: stream }

bodies:
  - name: airfoil
    polygon: [[0, 0], [0.5, 0.05], [1, 0], [0.5, -0.05]] # its tips lie on a mesh line, so no cell spans them

reference: { state: stream, area: 1 } # the chord times a metre of span

time:
  steady: 1e-4
  end: 30 ms
