/** A growing list of 32-bit integers. A plain array would hit the heap's limit on a large image. */
export class IntList {
  items = new Int32Array(16);
  length = 0;

  /** Makes room for `count` more, for a loop that writes to `items` itself. */
  reserve(count: number): void {
    if (this.length + count <= this.items.length) return;
    const grown = new Int32Array(2 * (this.length + count));
    grown.set(this.items.subarray(0, this.length));
    this.items = grown;
  }

  push(value: number): void {
    if (this.length === this.items.length) this.reserve(1);
    this.items[this.length++] = value;
  }

  pop(): number {
    return this.items[--this.length];
  }
}
