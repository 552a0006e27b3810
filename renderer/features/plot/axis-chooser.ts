// Which axis a trace goes on, where the user has not said.
import type { Side } from "../../api.ts";

/** In powers of two. On one axis, a signal this much smaller than another is a flat line. */
const FAR_APART = 6;

interface Line {
  path: string;
  /** Empty when unknown. */
  unit: string;
  magnitude?: number;
}

export class AxisChooser {
  readonly #placed: (Line & { side: Side })[] = [];

  place(line: Line, chosen?: Side): Side {
    const side = chosen ?? this.#choose(line);
    this.#placed.push({ ...line, side });
    return side;
  }

  #choose({ path, unit, magnitude }: Line): Side {
    // The same signal of another source is there to be compared.
    const twin = this.#placed.find((other) => other.path === path);
    if (twin) return twin.side;
    const [left, right] = ["left", "right"].map((side) => this.#placed.filter((other) => other.side === side));
    const leftUnit = left.find((other) => other.unit !== "")?.unit;
    if (unit !== "" && leftUnit !== undefined) return unit === leftUnit ? "left" : "right";
    if (unit !== "" && right.some((other) => other.unit === unit)) return "right";
    const distanceTo = (lines: Line[]): number => {
      const known = lines.flatMap((other) => other.magnitude ?? []);
      return magnitude === undefined || known.length === 0 ? 0 : Math.abs(magnitude - Math.max(...known));
    };
    return distanceTo(left) >= FAR_APART && distanceTo(right) < distanceTo(left) ? "right" : "left";
  }
}
