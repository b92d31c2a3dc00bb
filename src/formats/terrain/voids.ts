import type { TerrainOptions, TerrainSource } from './source.js';

/** No ground is this high or low, in meters or in feet. */
const IMPOSSIBLE_HEIGHT = 32767;
const SUSPICIOUS_SHARE_OF_ZEROS = 0.05;
const MAX_LISTED = 3;

/** Turns a file's raw values into meters, with NaN where there is no ground, and remembers what it had to assume. */
export class HeightCleaner {
  private readonly declared: number;
  private readonly given: number;
  private readonly guessing: boolean;
  private readonly scale: number;
  private readonly offset: number;
  private readonly guessed: Set<number> = new Set();
  private zeros: number = 0;
  private total: number = 0;

  constructor(
    { nodata, scale = 1, offset = 0 }: TerrainSource,
    given: TerrainOptions['nodata'],
    private readonly metersPerUnit: number,
  ) {
    // A tag gives its value in decimal, and the samples hold it as float32.
    this.guessing = given !== 'none';
    this.declared = Math.fround(this.guessing ? (nodata ?? Number.NaN) : Number.NaN);
    this.given = Math.fround(typeof given === 'number' ? given : Number.NaN);
    this.scale = scale;
    this.offset = offset;
  }

  clean(raw: ArrayLike<number>, from: number, count: number, target: Float32Array | Float64Array, at: number): void {
    const { declared, given, scale, offset, metersPerUnit } = this;
    let zeros = 0;
    for (let i = 0; i < count; i++) {
      const value = raw[from + i];
      const single = Math.fround(value);
      const height = value * scale + offset;
      const unusual = !(height > -9999 && height < IMPOSSIBLE_HEIGHT && value > -IMPOSSIBLE_HEIGHT);
      if (single === declared || single === given || (unusual && this.isVoid(value, height))) {
        target[at + i] = Number.NaN;
      } else {
        target[at + i] = height * metersPerUnit;
        if (height === 0) zeros++;
      }
    }
    this.zeros += zeros;
    this.total += count;
  }

  /** About the samples that have been read so far. */
  notes(): string[] {
    const notes: string[] = [];
    if (this.guessed.size > 0) {
      const values = [...this.guessed].map((value) => Number(value.toPrecision(7))).join(' and ');
      notes.push(
        `Heights of ${values} are taken as no data, though the file does not say so. To keep them, set ` +
          'terrain.nodata to none.',
      );
    }
    if (this.guessing && this.zeros > SUSPICIOUS_SHARE_OF_ZEROS * this.total)
      notes.push(
        `${Math.round((100 * this.zeros) / this.total)}% of the heights read are exactly 0, and are taken as ground. ` +
          'If they are sea or missing data, set terrain.nodata to 0.',
      );
    return notes;
  }

  private isVoid(value: number, height: number): boolean {
    if (!Number.isFinite(Math.fround(height))) return true;
    const lowestShort = Number.isNaN(this.declared) && (value === -32767 || value === -32768);
    if (!this.guessing || !(height === -9999 || Math.abs(height) >= IMPOSSIBLE_HEIGHT || lowestShort)) return false;
    if (this.guessed.size < MAX_LISTED) this.guessed.add(value);
    return true;
  }
}
