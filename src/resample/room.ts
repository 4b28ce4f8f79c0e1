/** Memory that is used again, since fresh memory costs as much as the work that is done in it. */
export class Room {
  private buffer: ArrayBuffer = new ArrayBuffer(0);

  bytes(length: number): Uint8Array {
    if (this.buffer.byteLength < length) this.buffer = new ArrayBuffer(Math.ceil(1.25 * length));
    return new Uint8Array(this.buffer, 0, length);
  }

  numbers(count: number): Float64Array {
    return new Float64Array(this.bytes(8 * count).buffer, 0, count);
  }
}
