import { useEffect, useState } from "preact/hooks";

/** A revision for `useRequest` that changes at an interval, and when the returned function is called. */
export function usePulse(everyMs: number): [pulse: number, beat: () => void] {
  const [pulse, setPulse] = useState(0);
  const beat = () => setPulse((count) => count + 1);
  useEffect(() => {
    const timer = setInterval(beat, everyMs);
    return () => clearInterval(timer);
  }, [everyMs]);
  return [pulse, beat];
}
