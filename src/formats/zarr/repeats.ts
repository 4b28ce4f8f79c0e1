// Three formats that are only literal bytes and repeats of earlier output. Each decoder fills `out` exactly.
import { damaged } from "./chunk-fault.ts";

/** Below this, a loop is quicker than a call. */
const LONG_RUN = 64;

/** Gives how much of `out` is then done. */
function addLiterals(bytes: Uint8Array, at: number, length: number, out: Uint8Array, done: number): number {
  if (at + length > bytes.length || done + length > out.length) throw damaged("it runs past its end");
  if (length >= LONG_RUN) out.set(bytes.subarray(at, at + length), done);
  else for (let i = 0; i < length; i++) out[done + i] = bytes[at + i];
  return done + length;
}

function addRepeat(distance: number, length: number, out: Uint8Array, done: number): number {
  const end = done + length;
  if (!(distance > 0 && distance <= done && end <= out.length))
    throw damaged("it repeats what it does not have");
  if (length < LONG_RUN || (distance > 1 && distance < length))
    for (let i = done; i < end; i++) out[i] = out[i - distance];
  else if (distance === 1) out.fill(out[done - 1], done, end);
  else out.copyWithin(done, done - distance, end - distance);
  return end;
}

function checkEnds(isWhole: boolean): void {
  if (!isWhole) throw damaged("it ends too early");
}

/** The block format. A token has the two lengths, and 15 means that bytes follow to add to one. */
export function decodeLz4(bytes: Uint8Array, out: Uint8Array): void {
  let [at, done] = [0, 0];
  while (at < bytes.length) {
    const token = bytes[at++];
    let literals = token >> 4;
    for (let more = literals === 15; more && at < bytes.length; more = bytes[at++] === 255)
      literals += bytes[at];
    done = addLiterals(bytes, at, literals, out, done);
    at += literals;
    if (at === bytes.length) break;
    const distance = bytes[at++] | (bytes[at++] << 8);
    let length = (token & 15) + 4;
    for (let more = length === 19; more && at < bytes.length; more = bytes[at++] === 255) length += bytes[at];
    done = addRepeat(distance, length, out, done);
  }
  checkEnds(at === bytes.length && done === out.length);
}

/** The longest distance of 13 bits means that 16 more follow. */
const FAR = 8191;

/** A token's top three bits are the length of a repeat, or 0 for literals. Those of the first are ignored. */
export function decodeBloscLz(bytes: Uint8Array, out: Uint8Array): void {
  let [at, done] = [0, 0];
  while (at < bytes.length) {
    const token = at === 0 ? bytes[at++] & 31 : bytes[at++];
    if (token < 32) {
      done = addLiterals(bytes, at, token + 1, out, done);
      at += token + 1;
      continue;
    }
    let length = (token >> 5) + 2;
    for (let more = length === 9; more && at < bytes.length; more = bytes[at++] === 255) length += bytes[at];
    let distance = ((token & 31) << 8) | bytes[at++];
    if (distance === FAR) distance += (bytes[at++] << 8) | bytes[at++];
    done = addRepeat(distance + 1, length, out, done);
  }
  checkEnds(at === bytes.length && done === out.length);
}

/** After the decoded size, each token's low two bits are 0 for literals, or else tell the size of a distance. */
export function decodeSnappy(bytes: Uint8Array, out: Uint8Array): void {
  let [at, done] = [bytes.findIndex((byte) => byte < 128) + 1, 0];
  const whole = (size: number): number => {
    let value = 0;
    for (let i = 0; i < size; i++) value += (bytes[at++] ?? 0) * 256 ** i;
    return value;
  };
  while (at < bytes.length) {
    const token = bytes[at++];
    const [sort, rest] = [token & 3, token >> 2];
    if (sort === 0) {
      const length = 1 + (rest < 60 ? rest : whole(rest - 59));
      done = addLiterals(bytes, at, length, out, done);
      at += length;
    } else if (sort === 1) done = addRepeat(256 * (rest >> 3) + whole(1), 4 + (rest & 7), out, done);
    else done = addRepeat(whole(sort === 2 ? 2 : 4), rest + 1, out, done);
  }
  checkEnds(at === bytes.length && done === out.length);
}
