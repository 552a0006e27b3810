// A log is known by its first bytes, which stay the same when it is renamed, copied, or grows.
import { createHash } from "node:crypto";
import { z } from "zod";

export const logIdentity = z.object({ headBytes: z.number().int().positive(), sha256: z.string() });

export const identityOf = (head: Uint8Array): z.infer<typeof logIdentity> => ({
  headBytes: head.length,
  sha256: createHash("sha256").update(head).digest("hex"),
});
