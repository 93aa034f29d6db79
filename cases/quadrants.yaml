# Configuration 3 of Lax and Liu (1998). It is also the problem that `covolume bench` times.
name: quadrants
description: Four shocks meet at a point, and drive a jet along the diagonal

mesh:
  x: [0, 1]
  y: [0, 1]
  cells: [512, 512]

gas: { gamma: 1.4 }

states:
  upperRight: { rho: 1.5, p: 1.5 }
  upperLeft: { rho: 0.5323, p: 0.3, u: 1.206 }
  lowerLeft: { rho: 0.138, p: 0.029, u: 1.206, v: 1.206 }
  lowerRight: { rho: 0.5323, p: 0.3, v: 1.206 }

initial:
  - state: upperRight
  - state: upperLeft
    box: { x: [0, 0.5] }
  - state: lowerRight
    box: { y: [0, 0.5] }
  - state: lowerLeft
    box: { x: [0, 0.5], y: [0, 0.5] }

boundaries: { xMin: outflow, xMax: outflow, yMin: outflow, yMax: outflow }

time:
  end: 0.3

output:
  frames: 6
