import { expect, test } from "vitest";
import { parsePlace, pastedSectors } from "./typed";
import { bundles } from "./uploads/bundles";

test("a place is latitude first, with signs or compass letters", () => {
  expect(parsePlace("55.49, 7.84")).toEqual({ lat: 55.49, lon: 7.84 });
  expect(parsePlace("33.9° S 18.4° W")).toEqual({ lat: -33.9, lon: -18.4 });
});

test.each(["55,49 7,84", "120, 7", "55.49", "Esbjerg"])("%s is not taken for a place", (text) => {
  expect(() => parsePlace(text)).toThrow("latitude and then the longitude");
});

test("a pasted rose may have decimal commas, and directions or none", () => {
  const second = { direction: 180, frequency: 60, A: 9.5, k: 2.1 };
  expect(pastedSectors("40\t8\t2\r\n60%\t9,5\t2,1\r\n")?.[1]).toEqual(second);
  expect(pastedSectors("0 40 8 2\n180 60 9.5 2.1")?.[1]).toEqual(second);
  expect(pastedSectors("8.5")).toBeNull();
  expect(pastedSectors("40 8 2\n60 9.5")).toBeNull();
});

test("the parts of a shapefile travel together, and zones go before layouts", () => {
  const dropped = ["layout.csv", "site.dbf", "hill.prj", "site.shp", "hill.asc", "site.shx", "lone.prj"];
  const names = bundles(dropped.map((name) => new File([], name))).map((files) => files.map(({ name }) => name));
  expect(names).toEqual([["site.shp", "site.dbf", "site.shx"], ["hill.asc", "hill.prj"], ["layout.csv"], ["lone.prj"]]);
});
