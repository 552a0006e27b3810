/** Short words such as SysId's `Meter per Second`, unlike a vendor's sentences. */
const BARE_UNIT = /^[\p{L}°%][\p{L}\d°%²³/·*^_-]{0,23}(?: per [\p{L}²]+){0,3}$/u;

/** The unit that a channel's metadata gives, in any of the ways that loggers write it. */
export function unitOfMetadata(metadata: string): string | undefined {
  if (!metadata.startsWith("{")) return BARE_UNIT.test(metadata) ? metadata : undefined;
  try {
    const json = JSON.parse(metadata);
    const unit = json.unit ?? json.units ?? json.properties?.unit ?? json.properties?.units;
    return typeof unit === "string" && unit !== "" ? unit : undefined;
  } catch {
    return undefined;
  }
}
