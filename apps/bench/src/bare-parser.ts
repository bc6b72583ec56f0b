/** The yardstick for reading a CSV file: papaparse streams it, and nothing is done with the rows but count them. */
import { createReadStream } from "node:fs";
import Papa from "papaparse";

let rows = 0;
Papa.parse(createReadStream(process.argv[2], { encoding: "utf8" }), {
  chunk({ data }) {
    rows += data.length;
  },
  complete: () => console.log(rows),
});
