// Values of `size` bytes, stored so that like bytes or bits lie together. What is left over at the end is plain.

/** `from` has the first bytes of all the values, then their second bytes, and so on. */
export function unshuffle(from: Uint8Array, size: number, to: Uint8Array): void {
  const count = Math.floor(from.length / size);
  if (size === 4 && to.byteOffset % 4 === 0) {
    const words = new Int32Array(to.buffer, to.byteOffset, count);
    for (let i = 0; i < count; i++)
      words[i] = from[i] | (from[count + i] << 8) | (from[2 * count + i] << 16) | (from[3 * count + i] << 24);
  } else {
    for (let byte = 0; byte < size && count > 0; byte++)
      for (let i = 0; i < count; i++) to[i * size + byte] = from[byte * count + i];
  }
  to.set(from.subarray(count * size), count * size);
}

/** Moves each of four bits to the bottom of a byte of its own. */
function spread(bits: number): number {
  return (bits * 0x00204081) & 0x01010101;
}

/** The same for bits. Blosc leaves them plain unless the values come in eights. */
export function unshuffleBits(from: Uint8Array, size: number, to: Uint8Array): void {
  const eights = Math.floor(from.length / size) / 8;
  if (!Number.isInteger(eights)) return void to.set(from);
  const byBytes = new Uint8Array(from);
  const words = new Int32Array(byBytes.buffer, 0, 2 * eights * size);
  for (let byte = 0; byte < size; byte++) {
    for (let eight = 0; eight < eights; eight++) {
      let [low, high] = [0, 0];
      for (let bit = 0; bit < 8; bit++) {
        const bits = from[(8 * byte + bit) * eights + eight];
        low |= spread(bits & 15) << bit;
        high |= spread(bits >> 4) << bit;
      }
      words[2 * (byte * eights + eight)] = low;
      words[2 * (byte * eights + eight) + 1] = high;
    }
  }
  unshuffle(byBytes, size, to);
}
