// Calabretta & Greisen 2002, sections 5.2 and 5.3.
import { clamp, DEGREES, RADIANS } from "../sphere/angles.ts";
import type { CodedProjection } from "./definition.ts";
import { arcsin, arctan, type Passes, sinCos, spare } from "./passes.ts";
import { define, demand, perWidth, slots } from "./standard.ts";

function createPerspective(mu: number, lambda: number): Passes {
  demand(lambda !== 0 && mu + lambda !== 0, "neither lambda nor mu + lambda may be 0");
  const reach = DEGREES * (mu + lambda);
  return {
    forward(a, b): void {
      const [sin, cos] = sinCos(0, b);
      for (let i = 0; i < a.length; i++) {
        a[i] *= lambda;
        b[i] = (reach * sin[i]) / (mu + cos[i]);
      }
    },
    inverse(a, b): void {
      // atan η + asin(μη/√(1 + η²)), as one angle.
      const along = spare(0, a);
      for (let i = 0; i < a.length; i++) {
        const eta = b[i] / reach;
        const square = 1 + eta * eta * (1 - mu * mu);
        const root = Math.sqrt(square < 0 && square > -1e-13 ? 0 : square);
        a[i] /= lambda;
        b[i] = eta * (root + mu);
        along[i] = root - mu * eta * eta;
      }
      arctan(b, along);
    },
  };
}

function createEqualArea(lambda: number): Passes {
  demand(lambda > 0 && lambda <= 1, `lambda must be above 0 and at most 1, got ${lambda}`);
  return {
    forward(a, b): void {
      const [sin] = sinCos(0, b);
      for (let i = 0; i < a.length; i++) b[i] = (DEGREES / lambda) * sin[i];
    },
    inverse: (_a, b): void => arcsin(b, RADIANS * lambda),
  };
}

const PLATE_CARREE: Passes = { forward(): void {}, inverse(): void {} };

const MERCATOR: Passes = {
  forward(a, b): void {
    const [sin, cos] = sinCos(0, b, -90, 0.5);
    for (let i = 0; i < a.length; i++) b[i] = DEGREES * Math.log(sin[i] / cos[i]);
  },
  inverse(a, b): void {
    for (let i = 0; i < a.length; i++) b[i] = Math.exp(b[i] * RADIANS);
    arctan(b, 1, 2, -90);
  },
};

export const SANSON: Passes = {
  forward(a, b): void {
    const [, cos] = sinCos(0, b);
    for (let i = 0; i < a.length; i++) a[i] *= cos[i];
  },
  inverse(a, b): void {
    const [, cos] = sinCos(0, b);
    for (let i = 0; i < a.length; i++) a[i] = perWidth(a[i], cos[i]);
  },
};

const PARABOLIC: Passes = {
  forward(a, b): void {
    const [sin] = sinCos(0, b, 0, 1 / 3);
    for (let i = 0; i < a.length; i++) {
      a[i] *= 1 - 4 * sin[i] * sin[i];
      b[i] = 180 * sin[i];
    }
  },
  inverse(a, b): void {
    for (let i = 0; i < a.length; i++) a[i] = perWidth(a[i], 1 - (b[i] * b[i]) / 8100);
    arcsin(b, 1 / 180, 3);
  },
};

/** u − sin u, by its series where the difference would cancel. */
function excess(u: number, sine: number): number {
  const v = u * u;
  if (u > 0.3) return u - sine;
  return ((u * v) / 6) * (1 - (v / 20) * (1 - (v / 42) * (1 - (v / 72) * (1 - (v / 110) * (1 - v / 156)))));
}

/** In u = π − 2|γ|, Mollweide's equation is u − sin u = π(1 − |sin θ|), which stays exact at the poles. */
const MOLLWEIDE: Passes = {
  forward(a, b): void {
    const u = spare(4, a);
    for (let i = 0; i < a.length; i++) u[i] = Math.abs(b[i]);
    const [target] = sinCos(1, u, 90, -0.5);
    for (let i = 0; i < a.length; i++) {
      target[i] = 2 * Math.PI * target[i] * target[i];
      const first = Math.cbrt(6 * target[i]);
      const square = first * first;
      u[i] = first * (1 + square / 60 + (square * square) / 1400);
    }
    // Two steps of Halley's method take this start to full precision.
    for (let step = 0; step < 2; step++) {
      const [sin, cos] = sinCos(0, u, 0, DEGREES / 2);
      for (let i = 0; i < a.length; i++) {
        const sine = 2 * sin[i] * cos[i];
        const error = excess(u[i], sine) - target[i];
        const slope = 2 * sin[i] * sin[i];
        if (slope > 0) u[i] -= error / (slope - (error * sine) / (2 * slope));
      }
    }
    const [sin, cos] = sinCos(0, u, 0, DEGREES / 2);
    for (let i = 0; i < a.length; i++) {
      a[i] *= ((2 * Math.SQRT2) / Math.PI) * sin[i];
      b[i] = Math.sign(b[i]) * Math.SQRT2 * DEGREES * cos[i];
    }
  },
  inverse(a, b): void {
    const [half, sin, sine] = [spare(0, a), spare(1, a), spare(2, a)];
    for (let i = 0; i < a.length; i++) {
      const s = Math.abs(b[i]) * (RADIANS / Math.SQRT2);
      const across = a[i] * (Math.PI / (2 * Math.SQRT2));
      const c =
        s * s + (across * across) / 32400 > 1 + 1e-14 ? NaN : Math.sqrt(Math.max(0, (1 - s) * (1 + s)));
      a[i] = c === 0 ? 0 : clamp(across / c, -180, 180);
      half[i] = c;
      sin[i] = s;
      sine[i] = 2 * s * c;
    }
    arctan(half, sin);
    // sin θ and cos θ, from 1 − |sin θ|.
    for (let i = 0; i < a.length; i++) {
      const gap = excess(2 * half[i] * RADIANS, sine[i]) / Math.PI;
      b[i] = Math.sign(b[i]) * (1 - gap);
      sin[i] = Math.sqrt(gap * (2 - gap));
    }
    arctan(b, sin);
  },
};

const HAMMER: Passes = {
  forward(a, b): void {
    const [sinHalf, cosHalf] = sinCos(0, a, 0, 0.5);
    const [sin, cos] = sinCos(1, b);
    for (let i = 0; i < a.length; i++) {
      const gamma = DEGREES * Math.sqrt(2 / (1 + cos[i] * cosHalf[i]));
      a[i] = 2 * gamma * cos[i] * sinHalf[i];
      b[i] = gamma * sin[i];
    }
  },
  inverse(a, b): void {
    const [along, level] = [spare(0, a), spare(1, a)];
    for (let i = 0; i < a.length; i++) {
      const x = a[i] * (RADIANS / 2);
      const y = b[i] * RADIANS;
      const square = 1 - (x * x + y * y) / 4;
      const z = square < 0.5 - 1e-14 ? NaN : Math.sqrt(square);
      a[i] = z * x;
      b[i] = z * y;
      along[i] = Math.max(0, 2 * square - 1);
      level[i] = Math.sqrt(a[i] * a[i] + along[i] * along[i]);
    }
    arctan(a, along, 2);
    arctan(b, level);
  },
};

export const CYLINDRICAL: readonly CodedProjection[] = [
  define("CYP", [0, 0], slots({ mu: 1, lambda: 1 }), ({ mu, lambda }) => createPerspective(mu, lambda)),
  define("CEA", [0, 0], slots({ lambda: 1 }), ({ lambda }) => createEqualArea(lambda)),
  define("CAR", [0, 0], [], () => PLATE_CARREE),
  define("MER", [0, 0], [], () => MERCATOR),
  define("SFL", [0, 0], [], () => SANSON),
  define("PAR", [0, 0], [], () => PARABOLIC),
  define("MOL", [0, 0], [], () => MOLLWEIDE),
  define("AIT", [0, 0], [], () => HAMMER),
];
