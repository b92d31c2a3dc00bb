import type { Raster, TerrainOptions, TerrainSource } from './source.js';

/** No ground is this high or low, in meters or in feet. */
const IMPOSSIBLE_HEIGHT = 32767;
const HIGHEST_GROUND_METERS = 9000;
const LOWEST_GROUND_METERS = -430;
const SUSPICIOUS_SHARE_OF_ZEROS = 0.05;
const MAX_LISTED = 3;
/** The ground's range is judged from this many samples, spread over the file. */
const SCANNED_SAMPLES = 1e6;
/** A value is apart from the ground if nothing lies this near it, nor within three cells' width. */
const MIN_GAP_METERS = 30;
const MIN_GAP_CELLS = 3;
const KEPT_EXTREMES = 12;

/** Such as -99, -999.9 and 9999. */
function isAllNines(value: number): boolean {
  return /^-?99+(\.9+)?$/.test(String(Number(value.toPrecision(7))));
}

/** The lowest distinct values, in order. */
class Lowest {
  readonly values: number[] = [];

  add(value: number): void {
    const { values } = this;
    if (!(value < (values[KEPT_EXTREMES - 1] ?? Infinity)) || values.includes(value)) return;
    values.push(value);
    values.sort((a, b) => a - b).splice(KEPT_EXTREMES);
  }

  /** The lowest that is ground: not those before a gap that is wider than the rest's range, if they could be voids. */
  ground(gap: number, couldBeVoid: (value: number) => boolean): number {
    const { values } = this;
    let first = 0;
    for (let i = 0; i < MAX_LISTED && i + 1 < values.length && couldBeVoid(values[i]); i++)
      if (values[i + 1] - values[i] > Math.max(gap, values[values.length - 1] - values[i + 1])) first = i + 1;
    return values[first];
  }
}

/** The two lowest distinct values. */
class TwoLowest {
  first: number = Infinity;
  second: number = Infinity;

  add(value: number): void {
    if (value >= this.second || value === this.first) return;
    this.second = Math.max(value, this.first);
    this.first = Math.min(value, this.first);
  }
}

/** Turns a file's raw values into meters, with NaN where there is no ground, and remembers what it had to assume. */
export class HeightCleaner {
  private readonly declared: number;
  private readonly given: number;
  private guessing: boolean;
  private readonly scale: number;
  private readonly offset: number;
  /** In the file's unit. */
  private readonly impossible: number;
  private readonly guessed: Set<number> = new Set();
  private ground: { low: number; high: number; varied: boolean } | undefined;
  private readonly lowest: TwoLowest = new TwoLowest();
  /** Negated. */
  private readonly highest: TwoLowest = new TwoLowest();
  private zeros: number = 0;
  private total: number = 0;

  /** `cellMeters` is a raster's spacing on the ground. */
  constructor(
    { nodata, scale = 1, offset = 0 }: Pick<TerrainSource, 'nodata' | 'scale' | 'offset'>,
    given: TerrainOptions['nodata'],
    private readonly metersPerUnit: number,
    private readonly cellMeters: number = 0,
  ) {
    // A tag gives its value in decimal, and the samples hold it as float32.
    this.guessing = given !== 'none';
    this.declared = Math.fround(this.guessing ? (nodata ?? Number.NaN) : Number.NaN);
    this.given = Math.fround(typeof given === 'number' ? given : Number.NaN);
    this.scale = scale;
    this.offset = offset;
    this.impossible = metersPerUnit > 0.3 ? IMPOSSIBLE_HEIGHT : HIGHEST_GROUND_METERS / metersPerUnit;
  }

  /** For a tile whose values are judged later, with those of the others. */
  static declaredOnly(source: Pick<TerrainSource, 'nodata' | 'scale' | 'offset'>): HeightCleaner {
    const cleaner = new HeightCleaner(source, undefined, 1);
    cleaner.guessing = false;
    return cleaner;
  }

  /** Writes a block of a raster into `block`, which is all NaN. */
  cleanBlock(raster: Raster, across: number, down: number, raw: ArrayLike<number>, block: Float32Array): void {
    this.convertBlock(raster, across, down, raw, block);
    if (raster.isMosaic) this.ground = undefined;
    this.removeStrays(block, (add) => {
      // To scan a mosaic would open tiles that no road comes near, so each block is judged by itself.
      if (raster.isMosaic) return block.forEach(add);
      const blocksAcross = Math.ceil(raster.columns / raster.blockColumns);
      const count = blocksAcross * Math.ceil(raster.rows / raster.blockRows);
      const other = new Float32Array(block.length);
      for (let at = 0; at < count; at += Math.max(1, (raster.columns * raster.rows) / SCANNED_SAMPLES)) {
        const [u, v] = [Math.floor(at) % blocksAcross, Math.floor(at / blocksAcross)];
        const values = raster.readBlock(u, v);
        if (!values) continue;
        this.convertBlock(raster, u, v, values, other.fill(Number.NaN));
        other.forEach(add);
      }
    });
  }

  /** In place. A height of 0 is left for the points' neighbors to judge. */
  cleanPoints(heights: Float64Array): void {
    this.convert(heights, 0, heights.length, heights);
    this.removeStrays(heights, (add) => heights.forEach(add));
  }

  /** Of values that were taken as no data on a guess, in the samples that have been read so far. */
  voidNotes(): string[] {
    if (this.guessed.size === 0) return [];
    const values = [...this.guessed].map((value) => Number(value.toPrecision(7))).join(' and ');
    return [
      `Heights of ${values} are taken as no data, though the file does not say so. To keep them, set terrain.nodata to none.`,
    ];
  }

  /** About the samples that have been read so far. */
  notes(): string[] {
    const notes = this.voidNotes();
    if (
      -this.highest.first > HIGHEST_GROUND_METERS ||
      [...this.guessed].filter((value) => value > 0).length === MAX_LISTED
    )
      notes.push(
        `Some heights are above ${HIGHEST_GROUND_METERS} m, which is too high for any ground. They may be in ` +
          'millimeters, centimeters, decimeters or feet: set terrain.heightUnit to mm, cm, dm or ft.',
      );
    if (this.guessing && this.zeros > SUSPICIOUS_SHARE_OF_ZEROS * this.total)
      notes.push(
        `${Math.round((100 * this.zeros) / this.total)}% of the heights read are exactly 0, and are taken as ground. ` +
          'If they are sea or missing data, set terrain.nodata to 0.',
      );
    return [...notes, ...this.outlierNotes()];
  }

  private get gap(): number {
    return Math.max(MIN_GAP_METERS, MIN_GAP_CELLS * this.cellMeters);
  }

  /** A value that stands far apart may be a void or a blunder, but also a made-up wall, so it is kept. */
  private outlierNotes(): string[] {
    const { lowest, highest } = this;
    const spread = -highest.second - lowest.second;
    if (!this.guessing || !(spread > 0)) return [];
    return [lowest, highest].flatMap(({ first, second }, isHigh) => {
      // Zeros have notes of their own.
      if (first === 0 || second - first <= Math.max(this.gap, spread)) return [];
      const value = Number(
        (((isHigh ? -first : first) / this.metersPerUnit - this.offset) / this.scale).toPrecision(7),
      );
      return (
        `Heights of ${value} lie ${Math.round(second - first)} m ${isHigh ? 'above' : 'below'} all the others read, and are ` +
        `taken as ground. If they mean no data, set terrain.nodata to ${value}.`
      );
    });
  }

  private convertBlock(
    raster: Raster,
    across: number,
    down: number,
    raw: ArrayLike<number>,
    block: Float32Array,
  ): void {
    const { blockColumns, blockRows } = raster;
    const width = Math.min(blockColumns, raster.columns - across * blockColumns);
    for (let row = 0; row < Math.min(blockRows, raster.rows - down * blockRows); row++)
      this.convert(raw, row * blockColumns, width, block);
  }

  private convert(raw: ArrayLike<number>, from: number, count: number, target: Float32Array | Float64Array): void {
    const { declared, given, scale, offset, metersPerUnit } = this;
    for (let i = from; i < from + count; i++) {
      const value = raw[i];
      const single = Math.fround(value);
      const height = value * scale + offset;
      const unusual = !(height > -9999 && height < IMPOSSIBLE_HEIGHT && value > -IMPOSSIBLE_HEIGHT);
      const isVoid = single === declared || single === given || (unusual && this.isVoid(value, height));
      target[i] = isVoid ? Number.NaN : height * metersPerUnit;
    }
  }

  private isVoid(value: number, height: number): boolean {
    if (!Number.isFinite(Math.fround(height))) return true;
    const lowestShort = Number.isNaN(this.declared) && (value === -32767 || value === -32768);
    if (!this.guessing || !(height === -9999 || Math.abs(height) >= this.impossible || lowestShort)) return false;
    if (this.guessed.size < MAX_LISTED) this.guessed.add(value);
    return true;
  }

  /** `scan` goes over the whole file, so that the verdict does not depend on which part a road needs. */
  private removeStrays(heights: Float32Array | Float64Array, scan: (add: (height: number) => void) => void): void {
    const highNines = 9998 * this.metersPerUnit;
    let [last, isStray] = [Number.NaN, false];
    for (let i = 0; i < heights.length; i++) {
      const height = heights[i];
      if (Number.isNaN(height)) continue;
      this.total++;
      if (this.guessing && (height <= 0 || height > highNines)) {
        if (height !== last) isStray = this.isStray(height, scan);
        last = height;
        if (isStray) {
          heights[i] = Number.NaN;
          continue;
        }
      }
      if (height === 0) this.zeros++;
      this.lowest.add(height);
      this.highest.add(-height);
    }
  }

  private isStray(height: number, scan: (add: (height: number) => void) => void): boolean {
    const { gap } = this;
    const value = height / this.metersPerUnit;
    if (!this.ground) {
      const [lowest, highest] = [new Lowest(), new Lowest()];
      scan((other) => {
        lowest.add(other);
        highest.add(-other);
      });
      const high = -highest.ground(gap, (other) => isAllNines(other / this.metersPerUnit));
      this.ground = {
        low: lowest.ground(gap, (other) => other <= 0),
        high,
        varied: lowest.values.length === KEPT_EXTREMES,
      };
    }
    const { low, high, varied } = this.ground;
    if (!(height > 0 ? height > high + gap : height < low - gap)) return false;
    // A made-up terrain may well have a level floor at 0 under a level top.
    const isLowVoid = height < LOWEST_GROUND_METERS || (varied && height <= 0 && this.cellMeters > 0);
    if (!isLowVoid && !isAllNines(value)) return false;
    if (this.guessed.size < MAX_LISTED) this.guessed.add(value);
    return true;
  }
}
