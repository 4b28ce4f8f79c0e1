// node test/fits/mutants/run.js COUNT [FIRST]: puts that many damaged files through the library, and prints a line
// of JSON for each fault, then the totals. Seed n always makes the same file.
import { faultsOf } from "./trial.js";

const [count, first = 0] = process.argv.slice(2).map(Number);
const totals = { opened: 0, refused: 0 };
for (let seed = first; seed < first + count; seed++) {
  const { name, isOpened, faults } = await faultsOf(seed);
  totals[isOpened ? "opened" : "refused"]++;
  for (const fault of faults) console.log(JSON.stringify({ seed, name, fault }));
}
console.log(JSON.stringify(totals));
