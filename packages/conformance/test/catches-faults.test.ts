import { jsBackend } from "@lowrank/backend-js";
import { expect, test } from "vitest";
import { conformanceChecks } from "../src/index.js";

const faults = {
  "leaks a buffer in each product": (backend, [left, right, shape]) => {
    backend.upload(Float64Array.of(1));
    return backend.product(left, right, shape);
  },
  "ignores a transposition": (backend, [left, right, shape]) =>
    backend.product(left, right, { ...shape, transposeRight: false }),
};

test.each(Object.entries(faults))("a backend that %s fails", async (_name, fault) => {
  const sound = jsBackend();
  const faulty = Object.create(sound, { product: { value: (...operands) => fault(sound, operands) } });
  const check = conformanceChecks.find(({ name }) => name === "multiplies A by Bᵀ");
  await expect(check.run(faulty)).rejects.toThrow(/leaked|is .*, not/);
});
