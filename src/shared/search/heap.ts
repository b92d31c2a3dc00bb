/** A priority queue of integers, least key first, that allocates only to grow. */
export class Heap {
  size: number = 0;
  private keys: Float32Array = new Float32Array(1024);
  private values: Int32Array = new Int32Array(1024);

  push(key: number, value: number): void {
    if (this.size === this.keys.length) this.grow();
    const { keys, values } = this;
    let at = this.size++;
    for (; at > 0 && keys[(at - 1) >> 1] > key; at = (at - 1) >> 1) {
      keys[at] = keys[(at - 1) >> 1];
      values[at] = values[(at - 1) >> 1];
    }
    keys[at] = key;
    values[at] = value;
  }

  pop(): number {
    const { keys, values } = this;
    const least = values[0];
    const size = --this.size;
    const key = keys[size];
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= key) break;
      keys[at] = keys[child];
      values[at] = values[child];
      at = child;
    }
    keys[at] = key;
    values[at] = values[size];
    return least;
  }

  private grow(): void {
    const { keys, values } = this;
    this.keys = new Float32Array(2 * keys.length);
    this.values = new Int32Array(2 * keys.length);
    this.keys.set(keys);
    this.values.set(values);
  }
}
