const COMPANION = /\.(shx|dbf|prj|cpg|qix|sbn|sbx|qmd)$/i;
/** Names only decide the order: zones place the site and crop its terrain, and a layout needs both. */
const ORDER = [
  /bound.*\.(zip|shp|km[lz]|geojson|gpkg)$/i,
  /\.(zip|shp|km[lz]|geojson|gpkg)$/i,
  /\.(wtg|pow|owtg|trbx)$/i,
  /\.(tiff?|asc|hgt|grd|map)$/i,
];

const stem = (file: File) => file.name.replace(/\.[^.]*$/, "").toLowerCase();
const rank = (file: File) => [...ORDER, /^/].findIndex((pattern) => pattern.test(file.name));

/** Files that belong together, each main file first, in the order in which they are best imported. */
export function bundles(files: readonly File[]): File[][] {
  const owner = (file: File) =>
    COMPANION.test(file.name) &&
    files.find((main) => /\.(shp|asc|grd|wrg|rsf)$/i.test(main.name) && stem(main) === stem(file));
  return files
    .filter((file) => !owner(file))
    .sort((a, b) => rank(a) - rank(b))
    .map((main) => [main, ...files.filter((file) => owner(file) === main)]);
}
