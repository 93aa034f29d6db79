# Hydrogen escapes from a tank through a short hole, 2 mm across. It chokes there, overexpands in the air, and is
# stopped by a normal shock, the Mach disk. Ashkenas and Sherman's rule puts that 0.67 sqrt(p0 / pa) diameters out.
name: hydrogen-jet
description: Hydrogen at 50 bar escapes into air, and forms a Mach disk

geometry: axisymmetric
mesh:
  x: [-1 mm, 16 mm]
  y: [0, 8.5 mm]
  cells: [136, 68] # 8 to the hole's radius

gas:
  eos: peng-robinson
  volumeShift: true

states:
  tank: { p: 50 bar, T: 300 K, moles: H2 }
  air: { p: 1 bar, T: 300 K, moles: air }

initial:
  - state: air

boundaries:
  xMin: { reservoir: tank }
  xMax: { outflow: { p: 1 bar } }
  yMax: { farfield: air }

bodies:
  - box: { x: [-1 mm, 0], y: [1 mm, 8.5 mm] }

sections:
  hole: { x: -0.5 mm }

lines:
  axis: { from: [0, 0], to: [16 mm, 0] }

time:
  end: 75 us
