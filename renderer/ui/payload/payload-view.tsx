import { useState } from "preact/hooks";
import type { InspectedMember, Inspection } from "../../../src/server/protocol/decoding.ts";
import { Notice } from "../controls.tsx";
import { formatCount } from "../format.ts";
import { BitsOfMember, ByteGrid } from "./byte-grid.tsx";
import { MemberTree } from "./member-tree.tsx";
import { memberAtByte, rowsOf } from "./rows.ts";
import "./payload.css";

interface Props {
  inspection: Inspection;
  /** The member that is lit until the user picks another. */
  member?: string[];
}

/** A payload's value tree beside its bytes. Pointing at either lights the other. */
export function PayloadView({ inspection, member = [] }: Props) {
  const { sample, members, membersLeftOut, error, note } = inspection;
  const rows = rowsOf(members);
  // Members are remembered by path, so that they stay lit while samples change.
  const [pointed, setPointed] = useState<string>();
  const [picked, setPicked] = useState(member.length > 0 ? member.join("/") : undefined);
  const lit: InspectedMember | undefined = rows.find(({ path }) => path === (pointed ?? picked));
  const pathAtByte = (offset: number | undefined) =>
    offset === undefined ? undefined : memberAtByte(rows, offset)?.path;

  return (
    <div class="payload-view">
      {error && <Notice kind="error">{error.message}</Notice>}
      {note && <Notice>{note}</Notice>}
      {membersLeftOut > 0 && <Notice>{formatCount(membersLeftOut)} more members are not listed.</Notice>}
      {sample && (
        <>
          <div class="payload-panes">
            <MemberTree rows={rows} pointed={pointed} picked={picked} onPoint={setPointed} onPick={setPicked} />
            <ByteGrid
              sample={sample}
              lit={lit}
              failedAt={error?.offset}
              onPoint={(offset) => setPointed(pathAtByte(offset))}
              onPick={(offset) => setPicked(pathAtByte(offset))}
            />
          </div>
          <BitsOfMember bytes={sample.bytes} member={lit} />
        </>
      )}
    </div>
  );
}
