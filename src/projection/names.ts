/** A code that editors offer. Any other text is taken too: a common name, or a registered code. */
export type ProjectionCode =
  | "HPX"
  | "XPH"
  | "rHEALPix"
  | "triangular"
  | "hexagonal"
  | "AZP"
  | "SZP"
  | "SIN"
  | "TAN"
  | "STG"
  | "ARC"
  | "ZPN"
  | "ZEA"
  | "AIR"
  | "CYP"
  | "CEA"
  | "CAR"
  | "MER"
  | "SFL"
  | "PAR"
  | "MOL"
  | "AIT"
  | "COP"
  | "COE"
  | "COD"
  | "COO"
  | "BON"
  | "PCO"
  | "TSC"
  | "CSC"
  | "QSC"
  | "mollweide"
  | "aitoff"
  | "gnomonic"
  | "orthographic"
  | "mercator"
  | (string & {});

/** Calabretta & Greisen 2002, table 13. They are kept apart from the equations, since a `Wcs` needs none. */
export const STANDARD_NAMES: Readonly<Record<string, string>> = {
  AZP: "zenithal perspective",
  SZP: "slant zenithal perspective",
  SIN: "orthographic",
  TAN: "gnomonic",
  STG: "stereographic",
  ARC: "zenithal equidistant",
  ZPN: "zenithal polynomial",
  ZEA: "zenithal equal area",
  AIR: "Airy",
  CYP: "cylindrical perspective",
  CEA: "cylindrical equal area",
  CAR: "plate carrée",
  MER: "Mercator",
  SFL: "Sanson-Flamsteed",
  PAR: "parabolic",
  MOL: "Mollweide",
  AIT: "Hammer-Aitoff",
  COP: "conic perspective",
  COE: "conic equal area",
  COD: "conic equidistant",
  COO: "conic orthomorphic",
  BON: "Bonne",
  PCO: "polyconic",
  TSC: "tangential spherical cube",
  CSC: "COBE quadrilateralized spherical cube",
  QSC: "quadrilateralized spherical cube",
};

/** What a projection is called besides its definition's `name`. */
export const COMMON_NAMES: Readonly<Record<string, readonly string[]>> = {
  XPH: ["butterfly", "HEALPix polar", "polar HEALPix"],
  rHEALPix: ["rearranged HEALPix"],
  AZP: ["azimuthal perspective"],
  TAN: ["tangent", "tangent plane"],
  ARC: ["azimuthal equidistant"],
  ZEA: ["azimuthal equal area", "Lambert azimuthal", "Lambert azimuthal equal area"],
  CEA: ["Lambert cylindrical", "Lambert cylindrical equal area"],
  CAR: ["equirectangular", "Cartesian", "equidistant cylindrical"],
  SFL: ["sinusoidal", "Sanson"],
  PAR: ["Craster"],
  MOL: ["homolographic"],
  AIT: ["Aitoff", "Hammer"],
  COE: ["Albers"],
  COO: ["conic conformal", "Lambert conformal conic"],
  TSC: ["tangential cube"],
  CSC: ["COBE cube"],
};

/** Without case, accents, spaces or punctuation. */
export function bareName(name: string): string {
  return String(name)
    .normalize("NFD")
    .toLowerCase()
    .replace(/[\p{M}\p{P}\s]/gu, "");
}
