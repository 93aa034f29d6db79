# Emery's wind tunnel with a step (1968), as Woodward and Colella (1984) pose it. The bow shock reflects from the
# roof with a Mach stem, and a slip line leaves the triple point. The case has no dimensions.
name: forward-step
description: A Mach 3 stream meets a step in a wind tunnel

mesh:
  x: [0, 3]
  y: [0, 1]
  cells: [480, 160]

gas: { gamma: 1.4 }

states:
  stream: { rho: 1.4, p: 1, mach: 3 }

initial:
  - state: stream

boundaries:
  xMin: { inflow: stream }
  xMax: outflow

bodies:
  - name: step
    box: { x: [0.6, 3], y: [0, 0.2] }

time:
  end: 4

probes:
  foot: [0.6, 0] # once the flow is steady here, the pitot pressure is 12.06
