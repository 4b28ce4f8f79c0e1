/** The window by its definition: the integral of each Y_lm over each cell, as a sum over a Fibonacci lattice. */
export function bruteWindow(grid, lmax, points) {
  const terms = (lmax + 1) * (lmax + 2);
  const sums = new Float64Array(grid.size * terms);
  const counts = new Float64Array(grid.size);
  const [lift, drop] = [[], []];
  for (let m = 0; m <= lmax; m++) {
    for (let l = m; l <= lmax; l++) {
      lift.push((2 * l + 1) / Math.sqrt((l + 1) ** 2 - m * m));
      drop.push(Math.sqrt((l * l - m * m) / ((l + 1) ** 2 - m * m)));
    }
  }
  for (let i = 0; i < points; i++) {
    const z = 1 - (2 * i + 1) / points;
    const phi = ((i + 0.3) * Math.PI * (3 - Math.sqrt(5))) % (2 * Math.PI);
    const cell = grid.pixelAt((phi * 180) / Math.PI, (Math.asin(z) * 180) / Math.PI);
    counts[cell]++;
    // Schmidt's normalization, in which the squares at one l sum to 1.
    for (let m = 0, k = 0, first = 1; m <= lmax; m++) {
      if (m > 0) first *= Math.sqrt((1 - z * z) * (m === 1 ? 1 : 1 - 0.5 / m));
      const cos = Math.cos(m * phi);
      const sin = Math.sin(m * phi);
      for (let l = m, value = first, earlier = 0; l <= lmax; l++, k++) {
        sums[cell * terms + 2 * k] += value * cos;
        sums[cell * terms + 2 * k + 1] += value * sin;
        const next = lift[k] * z * value - drop[k] * earlier;
        earlier = value;
        value = next;
      }
    }
  }
  const squares = new Float64Array(lmax + 1);
  for (let cell = 0, at = 0; cell < grid.size; cell++)
    for (let m = 0; m <= lmax; m++)
      for (let l = m; l <= lmax; l++, at += 2)
        squares[l] += (sums[at] ** 2 + sums[at + 1] ** 2) / (counts[cell] * points);
  return squares.map(Math.sqrt);
}
