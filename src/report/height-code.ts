/** Transforms that make numbers deflate well, with their inverses for the page. */

const NO_GROUND = -(2 ** 31);

/** Every value's first byte, then every second byte, and so on: like bytes then lie together. */
export function toBytePlanes({ buffer, byteOffset, byteLength, length }: Int32Array | Float64Array): Uint8Array {
  return transpose(new Uint8Array(buffer, byteOffset, byteLength), length);
}

export function fromBytePlanes(planes: Uint8Array, bytesPerValue: number): ArrayBuffer {
  return transpose(planes, bytesPerValue).buffer;
}

function transpose(bytes: Uint8Array, rows: number): Uint8Array<ArrayBuffer> {
  const result = new Uint8Array(bytes.length);
  const columns = bytes.length / rows;
  for (let column = 0; column < columns; column++)
    for (let row = 0; row < rows; row++) result[column * rows + row] = bytes[row * columns + column];
  return result;
}

/** What the plane through three neighbors, all earlier in the array, gives for value `i`. */
function predict(values: Int32Array, i: number, width: number): number {
  if (i < width) return i === 0 ? 0 : values[i - 1];
  return i % width === 0 ? values[i - width] : values[i - 1] + values[i - width] - values[i - width - 1];
}

/** Rows of heights as small differences. With a `step` of 0 they are taken bit for bit, and nothing is lost. */
export function encodeHeights(heights: Float32Array, width: number, step: number): Uint8Array {
  const values = new Int32Array(heights.length);
  if (step === 0) new Float32Array(values.buffer).set(heights);
  else
    for (let i = 0; i < values.length; i++)
      values[i] = Number.isNaN(heights[i]) ? NO_GROUND : Math.round(heights[i] / step);
  for (let i = values.length - 1; i >= 0; i--) {
    const miss = (values[i] - predict(values, i, width)) | 0;
    values[i] = (miss << 1) ^ (miss >> 31);
  }
  return toBytePlanes(values);
}

export function decodeHeights(code: Uint8Array, width: number, step: number): Float32Array {
  const values = new Int32Array(fromBytePlanes(code, Int32Array.BYTES_PER_ELEMENT));
  for (let i = 0; i < values.length; i++)
    values[i] = ((values[i] >>> 1) ^ -(values[i] & 1)) + predict(values, i, width);
  if (step === 0) return new Float32Array(values.buffer);
  return Float32Array.from(values, (value) => (value === NO_GROUND ? Number.NaN : value * step));
}
