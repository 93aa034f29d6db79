import { deflateSync } from 'node:zlib';
import type { Case } from '../case/case.js';
import { Album } from '../output/album.js';
import {
  fieldTable,
  HISTORY_HEADER,
  historyRow,
  probeHeader,
  probeRows,
  type Precision,
} from '../output/csv.js';
import { reportPage, type ReportParts } from '../output/report.js';
import type { Summary } from '../output/summary.js';
import { collectionFile, imageFile } from '../output/vtk.js';
import { wantsFrames } from '../run/frames.js';
import type { Sample, Snapshot } from '../run/snapshot.js';

import { renderPng } from './render.js';
import { frameFile, type RunFolder } from './run-folder.js';

/** Writes a run into its folder as it goes. */
export class Recorder {
  private readonly album: Album | undefined;
  private readonly frames: { time: number; file: string }[] = [];
  private readonly species: string[];
  private recordedStep = -1;

  constructor(
    private readonly input: Case,
    private readonly folder: RunFolder,
    private readonly precision: Precision,
  ) {
    const probes = Object.keys(input.settings.probes);
    this.species = input.medium.species.map(({ id }) => id);
    this.album = wantsFrames(input.settings) ? new Album(input) : undefined;
    folder.write('history.csv', [HISTORY_HEADER]);
    if (probes.length > 0) folder.write('probes.csv', [probeHeader(probes, this.species)]);
  }

  samples(samples: readonly Sample[]): void {
    if (samples.length === 0) return;
    this.folder.append('probes.csv', probeRows(samples, this.species, this.precision));
    this.album?.addSamples(samples);
  }

  /** A row of the history and, unless frames are off, a frame. The same step is recorded only once. */
  frame(snapshot: Snapshot, last = false): void {
    const { folder, album, frames } = this;
    if (snapshot.steps === this.recordedStep) return;
    this.recordedStep = snapshot.steps;
    folder.append('history.csv', historyRow(snapshot));
    if (!album) return;
    const file = frameFile(frames.length);
    folder.write(
      file,
      imageFile(this.input.grid, snapshot, this.precision, (bytes) => deflateSync(bytes, { level: 1 })),
    );
    frames.push({ time: snapshot.time, file });
    folder.write('fields.pvd', [collectionFile(frames)]);
    album.addFrame(snapshot, last);
  }

  /** The last fields and the pictures. */
  async finish(final: Snapshot): Promise<ReportParts> {
    this.frame(final, true);
    // The pictures are rendered on other threads while the table is written.
    const rendering = Promise.all(
      (this.album?.pictures(final) ?? []).map(async (picture) => ({
        ...picture,
        png: await renderPng(picture.svg),
      })),
    );
    rendering.catch(() => undefined);
    this.folder.write('final.csv', fieldTable(final, this.precision));
    const pictures = await rendering;
    for (const { name, png } of pictures) this.folder.write(`${name}.png`, [png]);
    return { pictures, film: this.album?.film() ?? [] };
  }

  close(summary: Summary, parts: ReportParts): void {
    this.folder.write('report.html', [reportPage(this.input, summary, parts)]);
    this.folder.write('summary.json', [`${JSON.stringify(summary, null, 2)}\n`]);
  }
}
