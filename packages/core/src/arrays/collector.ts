/** A list of numbers that grows by doubling. */
export class Collector {
  private data = new Float64Array(1024);
  private count = 0;

  push(value: number): void {
    if (this.count === this.data.length) this.grow();
    this.data[this.count++] = value;
  }

  get values(): Float64Array {
    return this.data.subarray(0, this.count);
  }

  private grow(): void {
    const larger = new Float64Array(2 * this.count);
    larger.set(this.data);
    this.data = larger;
  }
}
