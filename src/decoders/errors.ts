/** A payload that cannot be decoded. The message names the offset and member. */
export class PayloadError extends Error {
  override name = "PayloadError";
  readonly offset: number;

  constructor(reason: string, offset: number, member: readonly (string | number)[] = []) {
    super(`${reason} (at byte ${offset}${member.length > 0 ? `, in ${member.join("/")}` : ""})`);
    this.offset = offset;
  }
}

/** A schema, type string or option that a decoder cannot use. */
export class SchemaError extends Error {
  override name = "SchemaError";

  /** Names the line and column of `index` in the schema's text. */
  static at(schemaName: string, text: string, index: number, reason: string): SchemaError {
    const lines = text.slice(0, index).split(/\r\n?|\n/);
    const column = lines[lines.length - 1].length + 1;
    return new SchemaError(`${schemaName}, line ${lines.length}, column ${column}: ${reason}`);
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
