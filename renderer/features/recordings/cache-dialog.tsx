import { useState } from "preact/hooks";
import type { CacheReport } from "../../../src/server/protocol/cache.ts";
import { attempt, Button, Dialog, Field, formatBytes, request, usePulse, useRequest } from "../../api.ts";

function CacheForm({ report, refresh }: { report: CacheReport; refresh(): void }) {
  const [gigabytes, setGigabytes] = useState(String(report.budgetBytes / 1e9));
  const bytes = Math.round(Number(gigabytes.replace(",", ".")) * 1e9);
  const isValid = gigabytes.trim() !== "" && bytes >= 0 && bytes < Infinity;
  const save = () => request("setCacheBudget", { bytes });
  return (
    <Dialog title="Cache" submit="Save" submitDisabled={!isValid} onSubmit={save}>
      <p>
        A large log opens and plots at once when it is in the cache, where it takes about its own size. The least
        recently used go first. Emptying the cache loses nothing.
      </p>
      <p class="muted">
        {formatBytes(report.bytes)} of {formatBytes(report.budgetBytes)} used in {report.folder}
      </p>
      <div class="row recordings-budget">
        <Field label="Limit in GB">
          <input inputMode="decimal" value={gigabytes} onInput={(event) => setGigabytes(event.currentTarget.value)} />
        </Field>
        <Button disabled={report.bytes === 0} onClick={() => attempt(() => request("emptyCache", null).then(refresh))}>
          Empty the cache
        </Button>
      </div>
    </Dialog>
  );
}

export function CacheDialog() {
  const [pulse, refresh] = usePulse(1000);
  const report = useRequest("cache", null, pulse).result;
  return report ? <CacheForm report={report} refresh={refresh} /> : null;
}
