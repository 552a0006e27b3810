import * as z from "zod";
import { pathsSchema } from "../../ui/path-list.ts";

export const tableSchema = z.object({ paths: pathsSchema });

export type TableState = z.infer<typeof tableSchema>;
