import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeText, loadCase } from '../../src/index.js';
import { BASE } from '../fuzz/samples.js';

const WINDOWS_ONLY = { '–': 0x96, '’': 0x92, '€': 0x80 };
const SAVED = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\uFEFF${text}`),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16LE with a mark': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
  'UTF-16BE with a mark': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'Windows-1252': (text) => Uint8Array.from(text, (letter) => WINDOWS_ONLY[letter] ?? letter.charCodeAt(0)),
};
const HEADS = [
  '',
  't,p\n',
  't [µs];p [bar];T [°C]\r\n',
  'x [mm]\tØ [mm]\n',
  '# Müller’s Düse – 20 €\n',
  'V [cm³]\n',
];

test.each(Object.entries(SAVED))('a table saved as %s gives its text', (_, save) => {
  const row = fc.array(fc.integer({ min: -99_999, max: 99_999 }), { minLength: 2, maxLength: 4 });
  fc.assert(
    fc.property(fc.constantFrom(...HEADS), fc.array(row, { minLength: 2 }), (head, rows) => {
      const text = head + rows.map((cells) => `${cells.map((cell) => cell / 100).join(',')}\n`).join('');
      expect(decodeText(save(text))).toBe(text);
    }),
    { seed: 12, numRuns: 200 },
  );
});

test.each(['UTF-8', 'Windows-1252'])('in %s, a first accent that comes late is read', (encoding) => {
  const text = `${'0.001,2.5\n'.repeat(50_000)}# geändert\n`;
  expect(decodeText(SAVED[encoding](text)).slice(-20)).toBe(text.slice(-20));
});

test.each([
  [0x50, 0x4b, 3, 4, 0x14, 0, 6, 0, 8, 0, 0, 0, 0x21, 0, 0x62, 0xee],
  [0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1, 0x1a, 0xe1, 0, 0, 0, 0, 0, 0, 0, 0],
])('a workbook that starts with %i is called one', (...bytes) => {
  expect(() =>
    loadCase({ ...BASE, measured: [{ file: 'p.xls' }] }, { readFile: () => Uint8Array.from(bytes) }),
  ).toThrow(/is a workbook/);
});

test('a NUL after a field is dropped, and a block of them, which is damage, is not', () => {
  expect(decodeText(Buffer.from('t,T [°C]\0\n1,2\n'))).toBe('t,T [°C]\n1,2\n');
  expect(decodeText(Buffer.from('1,2\0\0\0\0' + '5\n'))).not.toBe('1,25\n');
});
