/** The part of JSON Schema that pydantic writes. */

export interface JsonSchema {
  $ref?: string;
  type?: string | string[];
  title?: string;
  description?: string;
  default?: unknown;
  enum?: unknown[];
  const?: unknown;
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  allOf?: JsonSchema[];
  items?: JsonSchema;
  properties?: Record<string, JsonSchema>;
  additionalProperties?: JsonSchema | boolean;
  required?: string[];
}

export type Definitions = Record<string, JsonSchema>;

/** The forms that a value may take, with references followed and unions flattened. */
export function branchesOf(schema: JsonSchema, definitions: Definitions): JsonSchema[] {
  if (schema.$ref) return branchesOf(definitions[schema.$ref.split("/").pop() ?? ""] ?? {}, definitions);
  const parts = schema.anyOf ?? schema.oneOf ?? schema.allOf;
  if (parts) return parts.flatMap((part) => branchesOf(part, definitions));
  if (Array.isArray(schema.type)) return schema.type.map((type) => ({ ...schema, type }));
  return ["const" in schema ? { ...schema, enum: [schema.const] } : schema];
}

export function accepts(branch: JsonSchema, value: unknown): boolean {
  if (branch.enum) return branch.enum.includes(value);
  if (value === null) return branch.type === "null";
  if (Array.isArray(value)) return branch.type === "array";
  return typeof value === (branch.type === "integer" ? "number" : branch.type);
}
