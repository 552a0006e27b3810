import { ByteWriter } from "./byte-writer.ts";

export const PHOTON_RESULT_TYPE = "photonstruct:PhotonPipelineResult:4b2ff16a964b5e2bf04be0c1454d91c4";

export interface SeenTag {
  id: number;
  /** Degrees, to the right. */
  yaw: number;
  /** Metres. */
  distance: number;
}

/** A PhotonPipelineResult whose targets have no corners, and that has no multi-tag result. */
export function photonResult(sequence: number, captureUs: number, tags: SeenTag[]): Uint8Array {
  const writer = new ByteWriter(true);
  const doubles = (...values: number[]): void => {
    for (const value of values) writer.float(value, 8);
  };
  for (const value of [sequence, captureUs, captureUs, 0]) writer.integer(value, 8);
  writer.bytes([tags.length]);
  for (const { id, yaw, distance } of tags) {
    const [pitch, area, skew, ambiguity] = [0, 4 / distance ** 2, 0, 0.05];
    const angle = (-yaw * Math.PI) / 180;
    const cameraToTarget = [distance * Math.cos(angle), distance * Math.sin(angle), 0, 1, 0, 0, 0];
    doubles(yaw, pitch, area, skew);
    writer.integer(id, 4).integer(-1, 4).float(-1, 4);
    doubles(...cameraToTarget, ...cameraToTarget, ambiguity);
    writer.bytes([0, 0]);
  }
  return writer.bytes([0]).finish();
}
