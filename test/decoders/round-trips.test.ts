// Generated types and values go through the simulator's encoders and back, whole and then damaged.
import fc from "fast-check";
import { expect, it } from "vitest";
import { mysqlEncoder } from "../../src/simulator/encoders/mysql.ts";
import { pvaValue } from "../../src/simulator/encoders/pva.ts";
import { packSpinel } from "../../src/simulator/encoders/spinel.ts";
import { zcmEncoder } from "../../src/simulator/encoders/zcm.ts";
import { blobs, exactly, few, integers, recordOf, texts, withValue } from "./arbitraries.ts";
import { damaged, damages, expectCleanOutcome, openChannel, printed, SEEDED, traceOf } from "./channel.ts";

function roundTrips(types, prepare) {
  const property = fc.property(withValue(types), fc.boolean(), damages, ([type, value], little, damage) => {
    const [decoder, payload] = prepare(type, value, little);
    expect(printed(decoder.decode(payload))).toEqual(printed(value));
    expect(Object.keys(traceOf(decoder, payload).members).join()).not.toContain("left over");
    expectCleanOutcome(decoder, damaged(payload, damage));
  });
  fc.assert(property, SEEDED);
}

const named = (table) =>
  fc.constantFrom(...Object.entries(table).map(([name, values]) => ({ name, values, needs: [] })));
const nested = (leaves, compounds, depth = 3) =>
  depth === 0 ? leaves : fc.oneof(leaves, ...compounds(nested(leaves, compounds, depth - 1)));
const order = (little) => ({ byteOrder: little ? "little" : "big" });
const reals = { float: fc.float(), double: fc.double() };

/** Names a declaration by its content, so that equal ones are declared once. */
const names = new Map();
function declared(keyword, body, members, values) {
  if (!names.has(body)) names.set(body, `t${names.size}`);
  const name = names.get(body);
  return { name, values, needs: [...members.flatMap(({ needs }) => needs), `${keyword} ${name} { ${body} }`] };
}
const schemaOf = ({ needs }) => [...new Set(needs)].join("\n");

function zcmStructs(withBitFields) {
  const sized = Object.fromEntries([8, 16, 32, 64].map((bits) => [`int${bits}_t`, integers(bits, true)]));
  const plain = named({ ...sized, ...reals, byte: integers(8, false), boolean: fc.boolean(), string: texts });
  const bitFields = fc
    .integer({ min: -64, max: 63 })
    .filter((width) => width !== 0)
    .map((width) => ({ name: `int64_t:${width}`, values: integers(Math.abs(width), width < 0), needs: [] }));
  const structs = (types) =>
    few(fc.tuple(types, fc.array(fc.constantFrom(1, 2, "n"), { maxLength: 2 }))).map((members) => {
      const body = members.map(
        ([{ name }, sizes], index) => `${name} m${index}${sizes.map((size) => `[${size}]`).join("")};`,
      );
      const values = fc.nat(2).chain((n) => {
        const arrays = members.map(([type, sizes]) =>
          sizes.reduceRight((inner, size) => exactly(size === "n" ? n : size, inner), type.values),
        );
        return recordOf(arrays).map((record) => ({ n, ...record }));
      });
      return declared(
        "struct",
        `int8_t n; ${body.join(" ")}`,
        members.map(([type]) => type),
        values,
      );
    });
  return structs(nested(withBitFields ? fc.oneof(plain, bitFields) : plain, (inner) => [structs(inner)], 2));
}

it.each([
  ["zcm", "bit-fields", true],
  ["zcm", "either byte order", false],
  ["lcm", "its own hash", false],
])("%s values round-trip, with %s", (dialect, _, withBitFields) => {
  roundTrips(zcmStructs(withBitFields), (type, value, wantsLittle) => {
    const little = wantsLittle && dialect === "zcm" && !withBitFields;
    const schema = schemaOf(type);
    return [
      openChannel(`${dialect}:${type.name}`, { schemas: { [`a.${dialect}`]: schema }, options: order(little) }),
      zcmEncoder(dialect, schema, type.name, little)(value),
    ];
  });
});

it("MySQL values round-trip", () => {
  const widths = [8, 16, 24, 32, 48, 64].flatMap((bits) => [
    [`int${bits}`, integers(bits, true)],
    [`uint${bits}`, integers(bits, false)],
  ]);
  const varints = named({ int: integers(64, true), uint: integers(64, false), "enum{A=0,B=300}": fc.nat(300) });
  const others = named({ ...Object.fromEntries(widths), ...reals, bool: fc.boolean(), string: texts });
  const messages = (types) =>
    few(types).map((members) => {
      const values = recordOf(
        members.map((member) => member.values),
        { requiredKeys: [] },
      );
      return declared("message", members.map(({ name }, index) => `${name} m${index};`).join(" "), members, values);
    });
  const containers = (types) => [
    types.map((type) => ({ ...type, name: `vector<${type.name}>`, values: few(type.values) })),
    types.map((type) => ({ ...type, name: `array<${type.name},2>`, values: exactly(2, type.values) })),
    types.map((type) => ({ ...type, name: `map<string,${type.name}>`, values: few(fc.tuple(texts, type.values)) })),
    messages(types),
  ];
  roundTrips(messages(nested(fc.oneof(varints, others), containers)), (type, value) => [
    openChannel(`mysql:${type.name}`, { schemas: { "a.mysql": schemaOf(type) } }),
    mysqlEncoder(schemaOf(type), type.name)(value),
  ]);
});

it("Spinel values round-trip", () => {
  const eui = (size) =>
    exactly(size, fc.nat(255)).map((bytes) => Buffer.from(bytes).toString("hex").match(/../g).join(":"));
  // The URL parser writes addresses as RFC 5952 asks.
  const ipv6 = exactly(8, fc.oneof(fc.constant(0), fc.nat(0xffff))).map((groups) =>
    new URL(`http://[${groups.map((group) => group.toString(16)).join(":")}]`).hostname.slice(1, -1),
  );
  const sized = Object.entries({ c: 8, s: 16, l: 32, x: 64 }).flatMap(([code, bits]) => [
    [code, integers(bits, true)],
    [code.toUpperCase(), integers(bits, false)],
  ]);
  const U = texts.filter((text) => !text.includes("\0"));
  const leaves = named({
    ...Object.fromEntries(sized),
    b: fc.boolean(),
    i: integers(21, false),
    6: ipv6,
    E: eui(8),
    e: eui(6),
    U,
    d: blobs,
  });
  const join = (fields) => ({
    name: fields.map(({ name }) => name).join(""),
    values: fc.tuple(...fields.map(({ values }) => values)),
  });
  const arrays = (types) =>
    few(types, 1).map((item) => ({
      name: `A(${join(item).name})`,
      values: few(item.length === 1 ? item[0].values : join(item).values),
    }));
  const sequences = (types) =>
    fc
      .tuple(few(types), fc.option(fc.oneof(arrays(types), named({ D: blobs }))))
      .map(([fields, last]) => join(last ? [...fields, last] : fields));
  const structs = (types) => [sequences(types).map((fields) => ({ ...fields, name: `t(${fields.name})` }))];
  roundTrips(sequences(nested(leaves, structs, 2)), ({ name }, value) => [
    openChannel(`spinel:${name}`),
    packSpinel(name, value),
  ]);
});

it("pvAccess values round-trip in both byte orders", () => {
  const sized = Object.entries({ byte: 8, short: 16, int: 32, long: 64 }).flatMap(([name, bits]) => [
    [name, integers(bits, true)],
    [`u${name}`, integers(bits, false)],
  ]);
  const scalars = named({ ...Object.fromEntries(sized), ...reals, boolean: fc.boolean(), string: texts });
  const leaves = fc.oneof(
    scalars,
    scalars.map(({ name, values }) => ({ name: { array: name }, values: few(values) })),
    scalars.map(({ name, values }) => ({ name: { array: name, bound: 3 }, values: few(values) })),
    scalars.map(({ name, values }) => ({ name: { array: name, fixed: 2 }, values: exactly(2, values) })),
  );
  const shapes = (members) => Object.fromEntries(members.map(({ name }, index) => [`m${index}`, name]));
  const compounds = (types) => {
    const complex = fc.oneof(
      few(types).map((members) => ({
        name: { structure: shapes(members) },
        values: recordOf(members.map(({ values }) => values)),
      })),
      few(types, 1).map((members) => ({
        name: { union: shapes(members) },
        values: fc.option(fc.oneof(...members.map(({ values }, index) => fc.record({ [`m${index}`]: values })))),
      })),
      types.map(({ name, values }) => ({ name: { any: name }, values: fc.option(values) })),
    );
    return [
      complex,
      complex,
      complex.map(({ name, values }) => ({ name: { array: name }, values: few(fc.option(values)) })),
    ];
  };
  roundTrips(nested(leaves, compounds), ({ name }, value, little) => [
    openChannel("pva", { options: order(little) }),
    pvaValue(name, value, little),
  ]);
});
