// Small cases that name files, for the workbench's tests.

/** On the mesh of `withBodies`, the first covers 4 of the 100 cells and the second covers 6. */
export const LOW = '0.2 0.1\n0.4 0.1\n0.4 0.3\n0.2 0.3\n';
export const HIGH = '0.5 0.6\n0.8 0.6\n0.8 0.8\n0.5 0.8\n';

export const withBodies = (name, ...paths) => `name: ${name}
mesh: { x: [0, 1], y: [0, 1], cells: [10, 10] }
states: { air: { p: 1 bar, T: 300 K } }
initial: [{ state: air }]
time: { steps: 1 }
${paths.length > 0 ? 'bodies:\n' : ''}${paths.map((path) => `  - file: ${path}\n`).join('')}`;
