import { signal } from "@preact/signals";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { Method, Params, Result } from "../../src/server/protocol/index.ts";
import { messageOf } from "../ui/toasts.tsx";
import { request, session } from "./client.ts";
import { newestOnly } from "./newest-only.ts";

export const pageVisible = signal(!document.hidden);
document.addEventListener("visibilitychange", () => {
  pageVisible.value = !document.hidden;
});

export interface Answer<Question, Value> {
  /** The latest answer, which stays while the next is on its way. */
  result?: Value;
  /** What `result` or `error` is the answer to. */
  params?: Question;
  error?: string;
}

/** Like `useRequest`, for an answer that takes several requests. `params` must survive JSON. */
export function useAnswer<Question, Value>(
  ask: (params: Question) => Promise<Value>,
  params: Question | undefined,
  revision?: unknown,
): Answer<Question, Value> {
  const [answer, setAnswer] = useState<Answer<Question, Value>>({});
  const enqueue = useMemo(newestOnly, []);
  useLayoutEffect(() => {
    if (!pageVisible.value) return undefined;
    let superseded = false;
    enqueue(async () => {
      if (superseded) return;
      if (params === undefined) return setAnswer((old) => (old.params === undefined ? old : {}));
      try {
        setAnswer({ params, result: await ask(params) });
      } catch (error) {
        setAnswer({ params, error: messageOf(error) });
      }
    });
    return () => {
      superseded = true;
    };
  }, [JSON.stringify(params), revision, session.value, pageVisible.value]);
  return params === undefined ? {} : answer;
}

/**
 * Keeps the answer to a request current: asks again when `params` or `revision` changes, one request at a time,
 * and never while the page is hidden. Undefined `params` asks nothing.
 */
export const useRequest = <M extends Method>(
  method: M,
  params: Params<M> | undefined,
  revision?: unknown,
): Answer<Params<M>, Result<M>> => useAnswer((asked: Params<M>) => request(method, asked), params, revision);
