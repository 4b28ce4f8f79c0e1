import type { FacetCell, Facets } from "./facets.ts";

/** South-west, west, north-west, north, north-east, east, south-east, south. */
const STEPS = [
  [-1, 0],
  [-1, 1],
  [0, 1],
  [1, 1],
  [1, 0],
  [1, -1],
  [0, -1],
  [-1, -1],
];

/** Carries a cell that lies past an edge of its facet into the facet that is there. */
export function settle(facets: Facets, cell: FacetCell): FacetCell {
  const { nside: n, H, K } = facets;
  const { row, column, x, y } = cell;
  const east = (column + 1) % H;
  const west = (column + H - 1) % H;
  // Odd rows lie half a facet west of even ones.
  const [left, right] = row % 2 === 1 ? [west, column] : [column, east];
  const to = (r: number, c: number, newX: number, newY: number): FacetCell =>
    settle(facets, { row: r, column: c, x: newX, y: newY });
  if (x >= n) return row > 0 ? to(row - 1, right, x - n, y) : to(row, east, y, 2 * n - 1 - x);
  if (y >= n) return row > 0 ? to(row - 1, left, x, y - n) : to(row, west, 2 * n - 1 - y, x);
  if (x < 0) return row < K - 1 ? to(row + 1, left, x + n, y) : to(row, west, y, -1 - x);
  if (y < 0) return row < K - 1 ? to(row + 1, right, x, y + n) : to(row, east, -1 - y, x);
  return cell;
}

function same(a: FacetCell, b: FacetCell): boolean {
  return a.row === b.row && a.column === b.column && a.x === b.x && a.y === b.y;
}

/** The cells that touch `cell`, clockwise from the south-west. */
export function facetNeighbors(facets: Facets, cell: FacetCell): FacetCell[] {
  const { nside, H, K } = facets;
  const around = STEPS.map(([dx, dy]): FacetCell[] => {
    const x = cell.x + dx;
    const y = cell.y + dy;
    const north = cell.row === 0 && x === nside && y === nside;
    if (!north && !(cell.row === K - 1 && x < 0 && y < 0)) return [settle(facets, { ...cell, x, y })];
    // All H polar facets meet at the pole.
    return Array.from({ length: H }, (_, i) => ({
      ...cell,
      column: (cell.column + (north ? H - i : i)) % H,
    }));
  });
  const edges = around.filter((_, i) => i % 2 === 0).flat();
  // Where only three facets meet, the step to the corner lands on a cell that shares an edge.
  return around
    .flatMap((cells, i) => cells.filter((other) => i % 2 === 0 || !edges.some((edge) => same(edge, other))))
    .filter((other, i, all) => !same(other, cell) && all.findIndex((first) => same(first, other)) === i);
}
