import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { encodeCommunities, readHyperedges } from "../src/index.js";

const read = async (content, options) => (await readHyperedges("edges.txt", Buffer.from(content), options)).hyperedges;
const EDGES = [["a", "b", "Zoë"], ["b", "d"], ["e"]];

test.each([
  ["commas", "a,b,Zoë\nb,d\ne\n"],
  ["padded commas", "a, b , Zoë\r\n\r\nb,d,\r\ne,,"],
  ["spaces", "  a b   Zoë\nb\td \ne"],
  ["tabs and old line ends", "a\tb\tZoë\rb\td\re\r"],
  ["quotes, semicolons and a mark", '\ufeff"a";"b";"Zoë"\nb;d\ne'],
  ["comments", "# it's \"open, a, b\n%2 3\n#Nodes: 5\na b Zoë\nb d\ne"],
  ["a header and weights", "weight,node 1,node 2,node 3\n0.5,a,b,Zoë\n2,b,d,\n1,e,,"],
  ["UTF-16", Buffer.from("\ufeffa,b,Zoë\nb,d\ne", "utf16le")],
  ["a code page", Buffer.from("a,b,Zoë\nb,d\ne", "latin1")],
  ["gzip", gzipSync("a,b,Zoë\nb,d\ne")],
])("reads %s", async (_kind, content) => {
  expect(await read(content)).toEqual(EDGES);
});

test.each([
  ["Doe, J.; Roe, K.\nRoe, K.; Li, W.", ["Doe, J.", "Roe, K."]],
  ['"Doe, J.",Ann Lee\nAnn Lee,Bo', ["Doe, J.", "Ann Lee"]],
  ["# tags\n#sun #sea\n#sea #sand", ["#sun", "#sea"]],
  ["007,7\n7,1e3", ["007", "7"]],
  ["node1,node2\nnode2,node3", ["node1", "node2"]],
])("keeps the names of %j", async (content, first) => {
  expect((await read(content))[0]).toEqual(first);
});

test("takes a separator", async () => {
  expect(await read("a b:c", { separator: ":" })).toEqual([["a b", "c"]]);
});

test.each([
  ["", /edges.txt: no line holds two vertices/],
  ["a\nb\n", /no line holds two vertices/],
  ['# note\na,b\n"c,d\n', /quote on line 3/],
  [Buffer.from("\x93NUMPY\x01\x00", "latin1"), /not text/],
])("refuses %j", async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test("names stay text in a spreadsheet", () => {
  const result = { vertices: ["=1+1", "Doe, J."], community: [0, 1], outlier: [1, 0] };
  expect(encodeCommunities(result)).toBe('vertex,community,outlier\n\'=1+1,0,1\n"Doe, J.",1,0\n');
});
