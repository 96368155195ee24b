/** Triangle meshes made from rows of points. */

export type Vector = readonly [number, number, number];

export interface Vertex {
  at: Vector;
  uv?: readonly [number, number];
}

/** Rows of equal length. Neighbouring rows are joined by triangles. */
export type Sheet = readonly (readonly Vertex[])[];

const minus = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

function unit([x, y, z]: Vector): Vector {
  const length = Math.hypot(x, y, z);
  return length ? [x / length, y / length, z / length] : [0, 0, 1];
}

/** A sheet faces the side from which its columns run to the right and its rows upward. */
export function meshOf(sheets: readonly Sheet[]) {
  const [positions, normals, texCoords, indices]: number[][] = [[], [], [], []];
  for (const sheet of sheets) {
    const [rows, columns] = [sheet.length, sheet[0].length];
    const at = (row: number, column: number) =>
      sheet[Math.min(Math.max(row, 0), rows - 1)][Math.min(Math.max(column, 0), columns - 1)].at;
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        const index = positions.length / 3;
        positions.push(...at(row, column));
        normals.push(
          ...unit(
            cross(minus(at(row, column + 1), at(row, column - 1)), minus(at(row + 1, column), at(row - 1, column))),
          ),
        );
        texCoords.push(...(sheet[row][column].uv ?? [0, 0]));
        if (row && column)
          indices.push(index - columns - 1, index - columns, index, index - columns - 1, index, index - 1);
      }
    }
  }
  return {
    attributes: {
      positions: { value: new Float32Array(positions), size: 3 },
      normals: { value: new Float32Array(normals), size: 3 },
      texCoords: { value: new Float32Array(texCoords), size: 2 },
    },
    indices: { value: new Uint32Array(indices), size: 1 },
  };
}

export type Mesh = ReturnType<typeof meshOf>;

/** Rings square to a centre line, facing outward. `u` is a ring's place in a one-row texture. */
export function tube(
  centre: readonly Vector[],
  radius: readonly number[],
  sides: number,
  u?: readonly number[],
): Sheet {
  return centre.map((point, n) => {
    const along = unit(minus(centre[Math.min(n + 1, centre.length - 1)], centre[Math.max(n - 1, 0)]));
    const first = unit(cross(Math.abs(along[2]) > 0.99 ? [1, 0, 0] : [0, 0, 1], along));
    const second = cross(along, first);
    return Array.from({ length: sides + 1 }, (_, side): Vertex => {
      const angle = (2 * Math.PI * side) / sides;
      const on = (axis: number) =>
        point[axis] + radius[n] * (Math.cos(angle) * first[axis] + Math.sin(angle) * second[axis]);
      return { at: [on(0), on(1), on(2)], uv: [u?.[n] ?? 0, 0.5] };
    });
  });
}
