import { expect, test } from "vitest";
import { candidates } from "../src/library.js";

test("looks under Homebrew's names and Windows's", () => {
  expect(candidates({ OMPI_COMM_WORLD_SIZE: "2" }, "darwin")).toContain("/opt/homebrew/lib/libmpi.40.dylib");
  expect(candidates({ HOMEBREW_PREFIX: "/brew" }, "darwin")).toContain("/brew/lib/libmpi.12.dylib");
  expect(candidates({ PMI_SIZE: "2" }, "win32")).toEqual(["msmpi.dll", "impi.dll"]);
});

test("takes the launcher's own library before the system's", () => {
  const launched = { OMPI_COMM_WORLD_SIZE: "2", OMPI_LIBDIR_LOC: "/conda/lib" };
  expect(candidates(launched, "linux").slice(0, 2)).toEqual(["/conda/lib/libmpi.so.40", "libmpi.so.40"]);
});
