import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { namedEntries, pack, unpack } from '../../demo/store/archive.js';
import { readDraft } from '../../demo/store/drafts.js';
import { revive } from '../../demo/store/format.js';
import { decodeLink } from '../../demo/store/link.js';
import { namedPaths, placeFiles, portable } from '../../demo/store/named-files.js';
import { load, nameOf } from '../../demo/store/source.js';
import { loadCase } from '../../src/index.js';
import { scratch } from '../support/folders.js';
import { HIGH, LOW, withBodies } from '../support/outlines.js';

const filesOf = (texts) => new Map(Object.entries(texts).map(([path, text]) => [path, strToU8(text)]));
const textsOf = (files) => Object.fromEntries([...files].map(([path, bytes]) => [path, strFromU8(bytes)]));
const sourceOf = (text, files = {}) => ({ text, files: filesOf(files) });
const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url), 'utf8');

describe('the files that a case names', () => {
  const TEXT = `description: Not about notes.txt # nor file: comment.dat
gas: { eos: ideal, speciesFile: [therm.dat, ./more/extra.yaml] }
initial: [{ from: runs/first/ }]
bodies:
  - file: outlines\\wing.dat
boundaries: { xMin: { inflow: in.csv }, xMax: { inflow: still }, yMin: { inflow: { table: low.csv } } }
piston: { crank: { from: -90 deg }, volume: rcm/run.yaml, shape: [{ file: bowl.dat }] }
heat: { table: ../heat.csv }
measured: [{ file: scope.csv }]
`;
  const CHEMKED = { 'rcm/run.yaml': 'datapoints: [{ volume-history: { values: { filename: v.csv } } }]' };

  test.each([
    ['a key that is missing', ''],
    ['an open bracket', 'mesh: { x: [0, 1\n'],
    ['an open quote', 'name: "mine\n'],
    ['an alias without an anchor', 'mesh: *none\n'],
  ])('are all found in spite of %s', (_, mistake) => {
    expect(namedPaths(sourceOf(mistake + TEXT, CHEMKED)).sort()).toEqual(
      [
        ...['therm.dat', 'more/extra.yaml', 'runs/first/summary.json', 'runs/first/final.csv'],
        ...['outlines/wing.dat', 'in.csv', 'low.csv', 'rcm/run.yaml', 'rcm/v.csv', 'bowl.dat'],
        ...['../heat.csv', 'scope.csv'],
      ].sort(),
    );
  });

  test('are the only ones to leave the page, with a mistake or without', () => {
    const files = { 'a.dat': LOW, 'b.dat': HIGH, 'private.csv': '1' };
    const text = `${withBodies('one', 'a.dat')}# - file: b.dat\n`;
    for (const mistake of ['', 'solver: [', 'description: see private.csv\nwrong: 1', '['.repeat(20_000)])
      expect(textsOf(portable(sourceOf(text + mistake, files)).files)).toEqual({ 'a.dat': LOW });
    for (const slip of ['fiel: ', 'file: "'])
      expect([...portable(sourceOf(text.replace('file: ', slip), files)).files.keys()]).toEqual(['a.dat']);
  });

  test('never stand in for another of the same name', () => {
    const source = sourceOf(withBodies('two', 'a/wing.dat', 'b/wing.dat'), { 'a/wing.dat': LOW });
    expect(() => load(source)).toThrow('cannot read "b/wing.dat"');
    const { placed, ambiguous } = placeFiles(source, filesOf({ 'wing.dat': HIGH }));
    expect([placed.size, ambiguous.get('wing.dat')]).toEqual([0, ['a/wing.dat', 'b/wing.dat']]);
  });

  test('include those of the run that it starts from, which serve for no other folder', () => {
    const text = 'mesh: { x: [0, 1], cells: [10, 1] }\ninitial: [{ from: tube }]\ntime: { steps: 1 }';
    const run = Object.fromEntries(
      ['summary.json', 'final.csv'].map((name) => [name, fixture(`run-v1/tube/${name}`)]),
    );
    const { placed: files } = placeFiles(sourceOf(text), filesOf(run));
    expect([...files.keys()]).toEqual(['tube/summary.json', 'tube/final.csv']);
    expect(load({ text, files }).settings.initial[0].from).toBe('tube');
    expect(() => load({ text: text.replace('tube', 'other'), files })).toThrow(
      'cannot read "other/summary.json"',
    );
  });
});

test.each([
  ['name: "a b" # note\nmesh: [', undefined, 'a b'],
  ['{ "name": "json", "mesh": 1 }', 'file.json', 'json'],
  ['bodies:\n  - name: wing', 'mine.yaml', 'mine'],
  ['name:\nmesh: 1', undefined, 'case'],
])('%j from the file %s is named %s', (text, fileName, name) => {
  expect(nameOf({ ...sourceOf(text), fileName })).toBe(name);
});

describe('an archive', () => {
  test('unpacks to a case that finds its files, and opens again whole', () => {
    const files = { 'a/wing.dat': LOW, '../../wing.dat': HIGH };
    const source = sourceOf(withBodies('two', ...Object.keys(files)), files);
    const [folder, entries] = [scratch(), unpack('two.zip', pack(source, 'two'))];
    for (const [path, bytes] of entries) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), bytes);
    }
    const readFile = (path) => readFileSync(join(folder, 'two/two', path));
    expect(loadCase(readFile('two.yaml'), { readFile }).settings.bodies).toEqual(
      load(source).settings.bodies,
    );
    expect(textsOf(namedEntries(source.text, 'two/two/', entries))).toEqual(files);
  });

  test('has no entry that leads out of it, or that takes the place of another', () => {
    const source = sourceOf('', { '/data/a.dat': '', 'C:/b.dat': '', 'air.yaml': '' });
    expect(Object.keys(unzipSync(pack(source, 'air')))).toEqual([
      'air-case.yaml',
      'absolute/data/a.dat',
      'absolute/C/b.dat',
      'air.yaml',
    ]);
  });

  test('is refused if it is damaged or too large', () => {
    expect(() => unpack('a.zip', strToU8('not an archive at all, but text'))).toThrow('a.zip is damaged');
    expect(() => unpack('a.zip', zipSync({ a: new Uint8Array(5e6) }))).toThrow('larger than 4 MiB');
  });
});

describe('what was stored', () => {
  const storing = (items) => {
    vi.stubGlobal('localStorage', { getItem: (key) => items[key] ?? null });
    onTestFinished(() => void vi.unstubAllGlobals());
  };

  test('a draft of the first format still opens', () => {
    storing(JSON.parse(fixture('draft-v1.json')));
    const { source, good } = readDraft('a1');
    expect([source.text, good, textsOf(source.files)]).toEqual([
      'name: [',
      'name: x',
      { 'v.csv': '0,2\n1,1' },
    ]);
  });

  test('a link and a draft of the second format still open', async () => {
    storing(JSON.parse(fixture('draft-v2.json')));
    const { source } = readDraft('b2');
    expect(source.fileName).toBe('two.yaml');
    for (const stored of [source, await decodeLink(fixture('link-v2.txt').trim().replace('#link=', ''))]) {
      expect(Object.keys(textsOf(stored.files))).toEqual(['a/wing.dat', 'b/wing.dat']);
      expect(load(stored).settings.bodies.map(({ polygon }) => polygon[0][1] > 0.5)).toEqual([false, true]);
    }
  });

  test('the files of the first format find their paths, and none is lost or used twice', () => {
    const text = withBodies('old', 'data/one.dat', 'a/two.dat', 'b/two.dat');
    const files = ['one.dat', 'two.dat', 'stray.csv'].map((name) => [name, btoa(name)]);
    const wanted = { 'data/one.dat': 'one.dat', 'two.dat': 'two.dat', 'stray.csv': 'stray.csv' };
    expect(textsOf(revive(JSON.stringify({ version: 1, text, files })).files)).toEqual(wanted);
    expect(textsOf(revive(JSON.stringify({ version: 1, text: '[', files }), text).files)).toEqual(wanted);
  });

  test('a draft that cannot be read is not taken for one that is absent', () => {
    storing({
      'covolume.draft.cut': '{"sav',
      'covolume.draft.later': JSON.stringify({ source: '{"version":99}' }),
    });
    expect(readDraft('none')).toBeUndefined();
    expect(() => readDraft('cut')).toThrow('This edit is damaged');
    expect(() => readDraft('later')).toThrow('made by a later release');
  });
});
