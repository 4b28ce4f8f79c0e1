export function isClassicNetcdf(start: Uint8Array): boolean {
  return String.fromCharCode(...start.subarray(0, 3)) === "CDF" && [1, 2, 5].includes(start[3]);
}

/** The signature may follow a block of the user's own, as in MATLAB's files, which are refused before this. */
export function isHdf5(start: Uint8Array): boolean {
  return [0, 512, 1024, 2048].some(
    (at) => String.fromCharCode(...start.subarray(at, at + 8)) === "\x89HDF\r\n\x1a\n",
  );
}
