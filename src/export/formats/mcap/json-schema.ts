// Foxglove plots a JSON message by its schema, and reads only part of JSON Schema: the message must be an object, each
// member must have one type, and an array cannot hold arrays.

import type { Shape, Value } from "../../../decoders/contract.ts";
import { isRecord } from "../../../decoders/values.ts";
import { isLeaf } from "../../../recording/members/shapes.ts";
import { isSpelledAsText, mapValue } from "../../output/json-text.ts";
import { someShape } from "../../stream/json-values.ts";

const TYPES = { number: "number", integer: "integer", boolean: "boolean", text: "string", bytes: "string" };

const objectOf = (members: [string, Shape][]): object => ({
  type: "object",
  properties: Object.fromEntries(members.map(([name, shape]) => [name, schemaOf(shape)])),
});

function schemaOf(shape: Shape): object {
  if (shape.kind === "record") return objectOf([...shape.members]);
  if (shape.kind !== "list") return { type: TYPES[shape.kind] };
  const { element } = shape;
  return { type: "array", items: element.kind === "list" ? objectOf([["value", element]]) : schemaOf(element) };
}

/** Whether a message holds the value as its member `value`. */
export const isWrapped = (shape: Shape): boolean => shape.kind !== "record" || shape.leaf !== undefined;

export const messageSchema = (shape: Shape): string =>
  JSON.stringify(isWrapped(shape) ? objectOf([["value", shape]]) : schemaOf(shape));

const ANY_LEAF = { type: ["number", "string", "boolean", "null"] };

/** The same members, each of which may also be missing or of another type. */
function loosened(schema: object): object {
  const { properties, items } = schema as { properties?: Record<string, object>; items?: object };
  if (items) return { items: loosened(items) };
  return properties
    ? { properties: Object.fromEntries(Object.entries(properties).map(([name, inner]) => [name, loosened(inner)])) }
    : ANY_LEAF;
}

/** For a topic in which something does not `fit`. Foxglove refuses a member with two types, and passes over `allOf`. */
export const looseSchema = (shape: Shape): string =>
  JSON.stringify({ ...objectOf([]), allOf: [loosened(JSON.parse(messageSchema(shape)))] });

const KINDS = {
  number: ["number", "bigint"],
  integer: ["number", "bigint"],
  boolean: ["boolean"],
  text: ["string", "object"],
  bytes: ["object"],
};

/** Whether a value is written as its shape's schema says: not NaN, which is a string, nor JSON's null. */
export function fits(value: Value | undefined, shape: Shape | undefined): boolean {
  if (value === undefined || shape === undefined) return true;
  if (shape.kind === "list") return Array.isArray(value) && value.every((element) => fits(element, shape.element));
  if (shape.kind === "record")
    return isRecord(value) && Object.entries(value).every(([name, member]) => fits(member, shape.members.get(name)));
  return isLeaf(value) && KINDS[shape.kind].includes(typeof value) && !isSpelledAsText(value);
}

const isGrid = (shape: Shape): boolean => shape.kind === "list" && shape.element.kind === "list";

const wrapRows = (value: Value | undefined, shape: Shape): Value | undefined =>
  isGrid(shape) && Array.isArray(value) ? value.map((row) => ({ value: row })) : value;

/** What makes a value fit its message's schema, if it may not. A fixed layout's records are always objects. */
export function converterFor(shape: Shape, isFixed: boolean): ((value: Value) => Value | undefined) | undefined {
  const hasGrid = someShape(shape, isGrid);
  if (!hasGrid && (isFixed || isWrapped(shape))) return undefined;
  return (value) => {
    const fitted = hasGrid ? mapValue(value, shape, wrapRows) : value;
    if (isWrapped(shape) || isRecord(fitted)) return fitted;
    // An array of unlike things has a member for each; a payload such as a pvAccess description has no value.
    return Array.isArray(fitted) ? Object.fromEntries(fitted.entries()) : {};
  };
}
