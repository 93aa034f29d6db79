# A dense stream slides through a light one. Its edges start with a ripple, which grows and rolls up.
# With no viscosity, a finer mesh always shows smaller billows. The case has no dimensions.
name: kelvin-helmholtz
description: Two shear layers roll up into billows

mesh:
  x: [0, 1]
  y: [0, 1]
  cells: [256, 256]

gas: { gamma: 1.4 }

states:
  light: { rho: 1, p: 2.5, u: -0.5 }
  dense: { rho: 2, p: 2.5, u: 0.5 }

initial:
  - state: light
  - state: dense
    # Two waves along each edge, 0.01 high.
    polygon:
      [
        [0, 0.25],
        [0.0625, 0.2571],
        [0.125, 0.26],
        [0.1875, 0.2571],
        [0.25, 0.25],
        [0.3125, 0.2429],
        [0.375, 0.24],
        [0.4375, 0.2429],
        [0.5, 0.25],
        [0.5625, 0.2571],
        [0.625, 0.26],
        [0.6875, 0.2571],
        [0.75, 0.25],
        [0.8125, 0.2429],
        [0.875, 0.24],
        [0.9375, 0.2429],
        [1, 0.25],
        [1, 0.75],
        [0.9375, 0.7571],
        [0.875, 0.76],
        [0.8125, 0.7571],
        [0.75, 0.75],
        [0.6875, 0.7429],
        [0.625, 0.74],
        [0.5625, 0.7429],
        [0.5, 0.75],
        [0.4375, 0.7571],
        [0.375, 0.76],
        [0.3125, 0.7571],
        [0.25, 0.75],
        [0.1875, 0.7429],
        [0.125, 0.74],
        [0.0625, 0.7429],
        [0, 0.75],
      ]

boundaries: { xMin: periodic, xMax: periodic, yMin: periodic, yMax: periodic }

time:
  end: 1
