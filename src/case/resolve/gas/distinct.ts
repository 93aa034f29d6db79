import { quote, type Path } from '../../errors.js';
import type { CaseSource } from '../../source.js';

/** Refuses a map that names one substance twice, as in `{ N2: 79, nitrogen: 21 }`. Another was probably meant. */
export class Distinct {
  private readonly places = new Map<string, Path>();

  constructor(private readonly source: CaseSource) {}

  /** `path` ends with the name that the substance has there. */
  add(id: string, path: Path): void {
    const earlier = this.places.get(id);
    if (earlier && [earlier, path].some((place) => this.source.isTyped(place)))
      throw this.source.error(path, `is ${id}, and so is ${quote(earlier.at(-1))}. Name each species once.`);
    this.places.set(id, path);
  }
}
