import * as z from "zod";
import { pathsSchema } from "../../workspace/document.ts";

export const tableSchema = z.object({ paths: pathsSchema });

export type TableState = z.infer<typeof tableSchema>;
