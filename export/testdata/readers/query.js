// Prints, for DuckDB and then polars, the count of rows and the sum of the
// column time in a Parquet file or folder: of one origin, if that is named too.
import { statSync } from "node:fs";
import { DuckDBInstance } from "@duckdb/node-api";
import pl from "nodejs-polars";

const [path, origin] = process.argv.slice(2);

const db = await (await DuckDBInstance.create()).connect();
const files = statSync(path).isDirectory() ? `${path}/*.parquet` : path;
const where = origin === undefined ? "" : `where origin = ${Number(origin)}`;
const result = await db.runAndReadAll(`select count(*), sum(time) from read_parquet($1) ${where}`, [files]);
console.log(result.getRows()[0].join(" "));

const scan = pl.scanParquet(path, { useStatistics: true });
// A JavaScript number is a float, against which polars would not use the integers' statistics.
const wanted = pl.col("origin").eq(pl.lit(Number(origin ?? 0)).cast(pl.Int64));
const frame = (origin === undefined ? scan : scan.filter(wanted)).collectSync();
console.log([frame.height, frame.getColumn("time").sum()].join(" "));
