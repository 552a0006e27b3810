import { logIdentity } from "../../analysis/match-info.ts";
import { type ExportResult, exportRecording } from "../../export/export.ts";
import type { ExportRequest } from "../../export/request.ts";
import { filesOfLog } from "../../formats/log-files.ts";
import type { LogJob } from "../season.ts";

const exportJob: LogJob<{ request: ExportRequest; paths: Record<string, string> }, ExportResult> = {
  name: "export",
  weight: 16,
  async work(recording, { request, paths }) {
    const constants = request.format === "parquet" ? await logIdentity(recording) : undefined;
    const options = { sources: filesOfLog(recording.name), unmatched: "all" as const };
    return exportRecording(
      recording,
      { ...request, constants: constants && { ...constants } },
      paths[recording.name],
      options,
    );
  },
};

export default exportJob;
