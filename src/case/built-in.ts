const files = import.meta.glob<string>('../../cases/*.yaml', {
  query: '?raw',
  import: 'default',
  eager: true,
});

/** The commented YAML of each built-in case, by name. */
export const builtInCases: ReadonlyMap<string, string> = new Map(
  Object.entries(files).map(([path, text]) => [path.replace(/^.*\/|\.yaml$/g, ''), text]),
);
