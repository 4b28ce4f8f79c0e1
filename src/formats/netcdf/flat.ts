// An array that is stored in one piece.

const PIECE_VALUES = 2 ** 18;

/** The shape of pieces that each lie in one stretch of the file. */
export function piecesOf(shape: readonly number[]): number[] {
  let room = PIECE_VALUES;
  const fitted = shape.toReversed().map((length) => {
    const taken = Math.max(1, Math.min(length, room));
    room = taken < length ? 1 : Math.floor(room / taken);
    return taken;
  });
  return fitted.reverse();
}

/** An attribute of one value is that value. */
export function attributeOf(values: ArrayLike<unknown>): unknown {
  return values.length === 1 ? values[0] : Array.from(values);
}
