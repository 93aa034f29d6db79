# A conical nozzle, fed from a reservoir. Its throat is an arc of twice the throat's radius, for which Kliegel and
# Levine (1969) give a discharge coefficient of 0.9962. To use a contour of your own, replace the polygon by
#   - { name: wall, file: contour.csv, unit: mm, solid: above }
name: nozzle
description: Air chokes in a nozzle's throat, and leaves at Mach 2.9

geometry: axisymmetric
mesh:
  x: [-40 mm, 40 mm]
  y: [0, 25 mm]
  cells: [192, 60] # 24 to the throat's radius

gas: { gamma: 1.4 }

states:
  tank: { p: 40 bar, T: 300 K }
  outside: { p: 1 bar, T: 300 K }

initial:
  - state: outside
  - state: tank
    box: { x: [-40 mm, 0] }

boundaries:
  xMin: { reservoir: tank }
  xMax: { outflow: { p: 1 bar } } # a back pressure, which a supersonic exit does not feel

bodies:
  - name: wall
    polygon:
      - [-0.04, 0.025]
      - [-0.03134, 0.025]
      - [-0.01, 0.012679]
      - [-0.00908, 0.01218]
      - [-0.008135, 0.011729]
      - [-0.007167, 0.011328]
      - [-0.00618, 0.010979]
      - [-0.005176, 0.010681]
      - [-0.004158, 0.010437]
      - [-0.003129, 0.010246]
      - [-0.002091, 0.01011]
      - [-0.001047, 0.010027]
      - [0, 0.01]
      - [0.001047, 0.010027]
      - [0.002091, 0.01011]
      - [0.003129, 0.010246]
      - [0.004158, 0.010437]
      - [0.005176, 0.010681]
      - [0.04, 0.020012]
      - [0.04, 0.026]
      - [-0.04, 0.026]

sections:
  throat: { x: 0 }
  exit: { x: 40 mm }

time:
  steady: 1e-3 # stop once the flow changes by less than this in one crossing of the mesh
  end: 10 ms
