import table from "../../../schemas/wpilib-structs.json" with { type: "json" };

interface BuiltInStruct {
  schema: string;
  /** The same name in 2024, before it gained a member. */
  shorterSchema?: string;
  units?: Record<string, string>;
}

const structs: ReadonlyMap<string, BuiltInStruct> = new Map(Object.entries(table));

export const builtInNames = (): string[] => [...structs.keys()];

/** These carry their sizes in their names, as in `Matrix__3_1`. */
function sizedSchema(name: string): string | undefined {
  const [, family, sizes = ""] = /^([A-Za-z]+)__(\d+(?:_\d+)*)$/.exec(name) ?? [];
  const [a, b, c] = sizes.split("_").map(Number);
  switch (`${family}/${sizes.split("_").length}`) {
    case "Vector/1":
      return `double data[${a}]`;
    case "Matrix/2":
      return `double data[${a * b}]`;
    case "SwerveDriveKinematics/1":
      return `Translation2d modules[${a}]`;
    case "LinearSystem/3":
      return `Matrix__${a}_${a} a;Matrix__${a}_${b} b;Matrix__${c}_${a} c;Matrix__${c}_${b} d`;
    default:
      return undefined;
  }
}

export function builtInSchema(name: string, preferShorter: boolean): string | undefined {
  const struct = structs.get(name);
  return (preferShorter ? struct?.shorterSchema : undefined) ?? struct?.schema ?? sizedSchema(name);
}

export function builtInUnit(structName: string, member: string): string | undefined {
  const units = structs.get(structName)?.units;
  return units && Object.hasOwn(units, member) ? units[member] : undefined;
}
