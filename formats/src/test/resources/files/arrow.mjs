// Writes the Parquet files of polars and of Arrow's Rust writer. It needs nodejs-polars, apache-arrow and parquet-wasm.
import { writeFileSync } from "node:fs";
import * as arrow from "apache-arrow";
import polars from "nodejs-polars";
import * as parquet from "parquet-wasm/node";

const rows = [...Array(200).keys()];
const series = {
  x: rows.map((i) => (i % 7 === 3 ? null : i / 4)),
  n: rows.map((i) => i * i - 500),
  g: rows.map((i) => `g${i % 3}`),
  note: rows.map((i) => `row ${i}`),
  flag: rows.map((i) => i % 3 === 0),
};
polars.DataFrame(series).writeParquet("series-polars-zstd.parquet", { compression: "zstd" });

function write(name, table, properties) {
  const columns = parquet.Table.fromIPCStream(arrow.tableToIPC(table, "stream"));
  writeFileSync(name, parquet.writeParquet(columns, properties.build()));
}

const settings = () => new parquet.WriterPropertiesBuilder();
const plain = (cells) => arrow.vectorFromArray(cells, typeof cells[0] === "string" ? new arrow.Utf8() : undefined);
write(
  "series-arrow-groups.parquet",
  new arrow.Table(Object.fromEntries(Object.entries(series).map(([name, cells]) => [name, plain(cells)]))),
  settings().setWriterVersion(parquet.WriterVersion.V2).setCompression(parquet.Compression.SNAPPY).setMaxRowGroupSize(70),
);

// The levels first occur in their own order, so this dictionary is the one that Arrow's C++ writer would store.
const cells = ["low", "medium", "high", "low"];
const factor = new arrow.Table({ word: plain(cells), rating: arrow.vectorFromArray(cells) });
write("factor-rust.parquet", factor, settings());
write("factor-as-cpp.parquet", factor, settings().setCreatedBy("parquet-cpp-arrow version 14.0.1"));
