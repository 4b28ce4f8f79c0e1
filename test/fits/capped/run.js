// Tries all the oversized work, and prints how each piece of it ended, as JSON.
import { OVERSIZED } from "./oversized.js";

const endings = {};
for (const [name, [, , work]] of Object.entries(OVERSIZED)) {
  const { code, message } = await Promise.resolve()
    .then(work)
    .then(
      () => ({ message: "it was done" }),
      (error) => error,
    );
  endings[name] = { code, message };
}
console.log(JSON.stringify(endings));
