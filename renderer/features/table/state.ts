import * as z from "zod";
import { pathsSchema } from "../../api.ts";

export const tableSchema = z.object({ paths: pathsSchema });

export type TableState = z.infer<typeof tableSchema>;
