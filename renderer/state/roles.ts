// Which signals are the battery, the pose and so on.
import { computed, effect, signal } from "@preact/signals";
import type { Result } from "../../src/server/protocol/index.ts";
import type {} from "../../src/server/protocol/roles.ts";
import { request, session } from "../engine/client.ts";
import { newestOnly } from "../engine/newest-only.ts";
import { activeSource, activeSourceId } from "./sources.ts";

type Roles = Result<"roles">;

const known = signal<{ source: number; roles: Roles }>();

/** Nothing until the active source has been read. */
export const activeRoles = computed(() =>
  known.value?.source === activeSourceId.value ? known.value?.roles : undefined,
);

/** Asks anew, as after the team has named its battery. */
export async function rolesOf(source: number): Promise<Roles> {
  const roles = await request("roles", { source });
  if (source === activeSourceId.peek()) known.value = { source, roles };
  return roles;
}

const subject = computed(() => {
  const source = activeSource.value;
  return source && !source.error && source.progress === undefined ? `${source.id}:${source.channelsRevision}` : "";
});
const enqueue = newestOnly();
effect(() => {
  const source = activeSourceId.value;
  if (!session.value || !subject.value || source === undefined) return;
  enqueue(() =>
    rolesOf(source).then(
      () => {},
      () => {},
    ),
  );
});
