import { attempt, Button, isHost, Notice, request, sources } from "../../api.ts";

/** Offers to read a log again that was written over while it was open. */
export const ChangedFiles = () => (
  <>
    {sources.value
      .filter(({ onDisk }) => onDisk === "rewritten")
      .map(({ id, name }) => (
        <Notice key={id} kind="warning">
          <span class="row">
            {name} was changed on disk. What is shown is from before.
            {isHost.value && (
              <Button onClick={() => attempt(() => request("readAgain", { source: id }))}>Read it again</Button>
            )}
          </span>
        </Notice>
      ))}
  </>
);
