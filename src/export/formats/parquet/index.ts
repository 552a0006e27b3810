import type { Leaf } from "../../../decoders/contract.ts";
import { packageVersion } from "../../../platform/package-files.ts";
import { factsOf, leafAt, NUMBER, streamRows } from "../../stream/rows.ts";
import type { ExportTask, FormatWriter } from "../../task.ts";
import { uniqueNames } from "../../unique-names.ts";
import { columnTypes, fitsInt64 } from "./column-types.ts";
import type { ColumnType } from "./columns.ts";
import { ParquetFile } from "./parquet-file.ts";

/** The file, with its time and the request's constants first, and the number of the first column that was asked for. */
function open({ output, request }: ExportTask, names: string[], types: ColumnType[]): [ParquetFile, number] {
  const constants = Object.entries(request.constants ?? {});
  const known = new Map(constants.flatMap(([, text], i) => (text === undefined ? [] : [[1 + i, text]])));
  // DuckDB and Spark take names that differ only in case for the same.
  const keyOf = (name: string): string => name.toLowerCase();
  const allNames = uniqueNames(["time", ...constants.map(([name]) => name), ...names], { keyOf });
  return [
    new ParquetFile(output, allNames, ["double", ...constants.map(() => "text" as const), ...types], known),
    1 + constants.length,
  ];
}

async function writeWide(task: ExportTask): Promise<ParquetFile> {
  const [file, first] = open(
    task,
    task.choice.items.map(({ path }) => path),
    await columnTypes(task),
  );
  await streamRows(task, ({ timeUs, cells, numbers, filled, count }) => {
    for (let i = 0; i < count; i++) {
      const item = filled[i];
      const cell = cells[item];
      if (cell === NUMBER) file.setNumber(first + item, numbers[item]);
      else file.set(first + item, cell as Leaf);
    }
    file.endRow(timeUs / 1e6);
  });
  return file;
}

/** The same columns for any log. `value` has every number and boolean; `integer` has integers again, exactly. */
async function writeLong(task: ExportTask): Promise<ParquetFile> {
  const { items } = task.choice;
  const names = ["path", "value", "integer", "text", "bytes"];
  const [file, first] = open(task, names, ["text", "double", "int64", "text", "bytes"]);
  const [path, value, integer, text, bytes] = names.map((_, i) => first + i);
  const isInteger = items.map(factsOf).map(({ kind, type }) => kind === "integer" && !/^(float|double)/.test(type));
  await streamRows(task, (row) => {
    const { timeUs, filled, count } = row;
    for (let i = 0; i < count; i++) {
      const item = filled[i];
      const cell = leafAt(row, item);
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
  await file.end(`pitscope version ${packageVersion()}`);
  return file.rows;
};

export default writeParquet;
