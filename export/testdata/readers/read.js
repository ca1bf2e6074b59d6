// Prints, as JSON, what DuckDB and polars find in the files named as arguments.
import { readFileSync } from "node:fs";
import { DuckDBInstance } from "@duckdb/node-api";
import pl from "nodejs-polars";

/**
 * @typedef {object} Reading
 * @property {string} reader
 * @property {string} file
 * @property {string[]} names
 * @property {string[]} types
 * @property {string[][]} columns every value as text, and "" for null
 * @property {number} [matched] rows with the last row's origin, found by a filter
 * @property {number} [groups] row groups in all
 * @property {number} [candidates] row groups whose statistics admit that origin
 */

const db = await (await DuckDBInstance.create()).connect();

/** @type {(values: unknown[]) => string[]} */
const texts = (values) => values.map((value) => String(value ?? ""));

/** @type {(sql: string, ...parameters: string[]) => Promise<number>} */
const count = async (sql, ...parameters) =>
  Number((await db.runAndReadAll(`select count(*) ${sql}`, parameters)).getRows()[0][0]);

/** @type {(file: string) => Promise<Reading>} */
async function withDuckDB(file) {
  const result = await db.runAndReadAll("from read_parquet($1)", [file]);
  const [names, types] = [result.columnNames(), result.columnTypes().map(String)];
  const columns = result.getColumns().map(texts);
  const origin = columns[0]?.at(-1);
  const reading = { reader: "duckdb", file, names, types, columns };
  if (names[0] !== "origin" || origin === undefined) {
    return reading;
  }
  const chunks = "from parquet_metadata($1) where column_id = 0";
  const admits = `$2::${types[0]} between stats_min_value::${types[0]} and stats_max_value::${types[0]}`;
  return {
    ...reading,
    matched: await count(`from read_parquet($1) where origin = $2::${types[0]}`, file, origin),
    groups: await count(chunks, file),
    candidates: await count(`${chunks} and ${admits}`, file, origin),
  };
}

/** @type {(file: string) => Reading} */
function withPolars(file) {
  const frame = file.endsWith(".parquet")
    ? pl.scanParquet(file).collectSync()
    : file.endsWith(".arrow")
      ? pl.readIPC(readFileSync(file))
      : pl.readIPCStream(readFileSync(file));
  const columns = frame.getColumns().map((column) =>
    // As text, 64-bit integers keep every digit.
    texts((column.dtype.variant === "Int64" ? column.cast(pl.String) : column).toArray()),
  );
  return { reader: "polars", file, names: frame.columns, types: frame.dtypes.map((type) => type.variant), columns };
}

/** @type {Reading[]} */
const readings = [];
for (const file of process.argv.slice(2)) {
  readings.push(withPolars(file));
  if (file.endsWith(".parquet")) {
    readings.push(await withDuckDB(file));
  }
}
console.log(JSON.stringify(readings));
