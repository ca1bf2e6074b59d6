// Writes one table of many types into the current folder, in each way that
// DuckDB and polars can, and its readable columns as text in want.csv.
import { DuckDBInstance } from "@duckdb/node-api";
import pl from "nodejs-polars";

const db = await (await DuckDBInstance.create()).connect();
await db.run(`create table t as select
  i as serial,
  [i, i + 1] as list,
  (i % 200 - 100)::tinyint as tiny,
  case when i % 7 > 0 then (i * 7919 % 100003 - 50000)::integer end as scattered,
  (4294967295 - i)::uinteger as unsigned,
  (18446744073709551615 - i)::ubigint as huge,
  {'a': i, 'b': {'c': 'x'}} as record,
  case when i % 5 > 0 then i / 8 + 0.0625 end::double as wide,
  (i % 100 + 0.1)::float as narrow,
  (i - 2500 + 0.25)::decimal(9, 2) as price,
  (i * -1000003 + 0.125)::decimal(30, 3) as long_price,
  date '2020-01-01' as day,
  case when i % 3 > 0 then i % 2 = 0 end as flag,
  case when i % 11 > 0 then 'a street with a long name ' || i end as name,
  case when i % 13 > 0 then ['bus', 'tram', 'ferry'][i % 3 + 1] end as mode,
  ('wkb' || i)::blob as shape,
  null::integer as nothing
from range(5000) r(i)`);
await db.run("copy (select * exclude (list, record, day) from t) to 'want.csv'");
for (const version of ["v1", "v2"]) {
  for (const codec of ["uncompressed", "snappy", "gzip", "zstd", "lz4", "brotli"]) {
    await db.run(`copy t to 'duckdb-${version}-${codec}.parquet'
      (parquet_version ${version}, compression ${codec}, row_group_size 2048)`);
  }
}

await db.run("copy t to 'whole.parquet'"); // one chunk, as an IPC file has one dictionary
const frame = pl.readParquet("whole.parquet").withColumns(pl.col("mode").cast(pl.Categorical));
for (const compression of /** @type {const} */ (["uncompressed", "lz4", "zstd"])) {
  frame.writeParquet(`polars-${compression}.parquet`, { compression });
  frame.writeIPC(`polars-${compression}.arrow`, { compression });
  frame.writeIPCStream(`polars-${compression}.arrows`, { compression });
}
