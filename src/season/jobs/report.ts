import { USUAL_PATHS } from "../../analysis/checks/evidence.ts";
import type { Html } from "../report/html.ts";
import { matchSection, type SectionOptions } from "../report/match-section.ts";
import type { LogJob } from "../season.ts";
import matchJob from "./match.ts";

const reportJob: LogJob<SectionOptions, Html> = {
  name: "report",
  weight: matchJob.weight,
  expects: () => USUAL_PATHS,
  work: matchSection,
};

export default reportJob;
