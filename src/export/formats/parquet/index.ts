import type { Leaf } from "../../../decoders/contract.ts";
import { packageVersion } from "../../../platform/package-files.ts";
import { factsOf, streamRows } from "../../stream/rows.ts";
import type { ExportTask, FormatWriter } from "../../task.ts";
import { uniqueNames } from "../../unique-names.ts";
import { Column, type ColumnType } from "./column.ts";
import { columnTypes, fitsInt64 } from "./column-types.ts";
import { ParquetFile } from "./parquet-file.ts";

/** The file, with its time and the request's constants first, and the columns that were asked for. */
function open({ output, request }: ExportTask, wanted: [string, ColumnType][]): [ParquetFile, Column[]] {
  // DuckDB and Spark take names that differ only in case for the same.
  const unique = uniqueNames((name) => name.toLowerCase());
  const time = new Column(unique("time"), "double");
  const constants = Object.entries(request.constants ?? {}).map(
    ([name, text]) => [new Column(unique(name), "text"), text] as const,
  );
  const columns = wanted.map(([name, type]) => new Column(unique(name), type));
  const known = new Map(constants.flatMap(([column, text]) => (text === undefined ? [] : [[column, text]])));
  return [new ParquetFile(output, [time, ...constants.map(([column]) => column), ...columns], known), columns];
}

async function writeWide(task: ExportTask): Promise<ParquetFile> {
  const types = await columnTypes(task);
  const [file, columns] = open(
    task,
    task.choice.items.map(({ path }, i) => [path, types[i]]),
  );
  await streamRows(task, ({ timeUs, cells, filled, count }) => {
    for (let i = 0; i < count; i++) file.set(columns[filled[i]], cells[filled[i]] as Leaf);
    file.endRow(timeUs / 1e6);
  });
  return file;
}

/** The same columns for any log. `value` has every number and boolean; `integer` has integers again, exactly. */
async function writeLong(task: ExportTask): Promise<ParquetFile> {
  const { items } = task.choice;
  const [file, [path, value, integer, text, bytes]] = open(task, [
    ["path", "text"],
    ["value", "double"],
    ["integer", "int64"],
    ["text", "text"],
    ["bytes", "bytes"],
  ]);
  const isInteger = items.map(factsOf).map(({ kind, type }) => kind === "integer" && !/^(float|double)/.test(type));
  await streamRows(task, ({ timeUs, cells, filled, count }) => {
    for (let i = 0; i < count; i++) {
      const item = filled[i];
      const cell = cells[item] as Leaf;
      file.set(path, items[item].path);
      if (typeof cell === "string") file.set(text, cell);
      else if (typeof cell === "object") file.set(bytes, cell);
      else file.set(value, cell);
      if (typeof cell === "bigint") file.set(fitsInt64(cell) ? integer : text, cell);
      else if (isInteger[item] && Number.isInteger(cell) && Math.abs(cell as number) <= 2 ** 53)
        file.set(integer, cell);
      file.endRow(timeUs / 1e6);
    }
  });
  return file;
}

const writeParquet: FormatWriter = async (task) => {
  const file = await (task.request.layout === "long" ? writeLong(task) : writeWide(task));
  file.end(`pitscope version ${packageVersion()}`);
  return file.rows;
};

export default writeParquet;
