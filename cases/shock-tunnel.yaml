# The tube of a reflected-shock tunnel. Helium drives a shock into nitrogen, which the end wall then holds hot and
# still, until a wave comes back from the contact. lines.png shows every wave, and the test time between them.
name: shock-tunnel
description: A helium driver, a reflected shock and the test time at the end wall

mesh:
  x: [-3 m, 6 m]
  cells: [1800, 1]

gas: { eos: peng-robinson }

states:
  driver: { p: 50 bar, T: 300 K, moles: He }
  driven: { p: 1 bar, T: 300 K, moles: N2 }

initial:
  - state: driven
  - state: driver
    box: { x: [-3 m, 0] }

probes:
  side: [5 m, 0.5]
  end: [6 m, 0.5]

lines:
  tube: { from: [-3 m, 0.5], to: [6 m, 0.5] }

time:
  end: 9 ms
