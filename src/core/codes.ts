/** What an error or a warning is about. docs/errors.md explains each. Later releases may add codes. */
export type Code =
  // Any fault that has no code of its own.
  | "bad-data"
  | "bad-parameter"
  // Reaching an input, and writing an output.
  | "not-found"
  | "file-system"
  | "network"
  | "source-changed"
  | "output-exists"
  | "too-large"
  // What an input holds.
  | "unknown-format"
  | "wrong-sort"
  | "truncated"
  | "newer-format"
  | "left-out"
  | "header"
  | "repaired"
  // What it does not state.
  | "frame-unknown"
  | "ordering-unknown"
  | "nside-unknown"
  | "convention-assumed"
  | "assumption-unused"
  | "default-chosen"
  // What was asked for.
  | "unknown-option"
  | "options-clash"
  | "no-such-column"
  | "no-such-hdu"
  | "frame-unsuitable"
  | "grid-unsuitable"
  | "not-cells"
  | "bad-shape"
  | "bad-expression"
  | "inputs-differ"
  | "types-differ"
  // What the work may have done to the values.
  | "kind-doubtful"
  | "method-spoils"
  | "not-turned"
  | "beam-unknown"
  | "detail-lost"
  | "incomplete"
  | "overlap"
  | "points-skipped";
