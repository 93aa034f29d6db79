import { test } from 'vitest';
import { meetsKingeryBulmash, mirroredCharge, shockRadius } from '../support/blast.js';
import { agrees, builtIn, plots, solve } from '../support/run.js';

test('tnt-ground meets Kingery and Bulmash', async () => {
  meetsKingeryBulmash((await solve(builtIn('tnt-ground'))).samples);
});

test('so does a sphere of twice the charge, with cells of 1 cm', async () => {
  meetsKingeryBulmash((await solve(mirroredCharge(1200))).samples);
});

test("sedov has Sedov's radius and central pressure", async () => {
  const { x, fields } = await solve(builtIn('sedov'));
  agrees('shock radius', shockRadius(x, fields.p), 1, 0.02);
  plots('pressure', x, fields.p);
  // The shock runs at 0.4, so the pressure behind it is 0.4^2 / 1.2; Kamm and Timmes give 0.3655 of that.
  agrees('central pressure', fields.p[0], (0.3655 * 0.4 ** 2) / 1.2, 0.02);
});
