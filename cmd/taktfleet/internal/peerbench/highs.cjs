// Solves one MPS file with the npm package "highs" and prints the outcome as JSON.
// Usage: node highs.cjs FOLDER FILE SECONDS, where FOLDER holds node_modules/highs.
"use strict";

const fs = require("node:fs");
const path = require("node:path");

/**
 * @typedef {object} Outcome
 * @property {string} version of HiGHS
 * @property {boolean} proven whether the objective is optimal
 * @property {number | null} objective null without a solution
 * @property {number} seconds in the solver, without loading it or the file
 */

/**
 * @param {string} folder
 * @param {string} file
 * @param {number} limit in seconds
 * @returns {Promise<Outcome>}
 */
async function solve(folder, file, limit) {
  const highs = await require(path.resolve(folder, "node_modules", "highs"))();
  const source = { format: "mps", data: fs.readFileSync(file) };
  // WebAssembly is compiled as it runs, which is not the solver's time.
  highs.withModel(source, (model) => {
    model.options.set({ output_flag: false, time_limit: 1 });
    model.run();
  });
  return highs.withModel(source, (model) => {
    model.options.set({ output_flag: false, time_limit: limit });
    const start = performance.now();
    model.run();
    const seconds = (performance.now() - start) / 1000;
    const feasible = model.info.get("primal_solution_status") === highs.constants.solutionStatus.feasible;
    return {
      version: highs.version.string,
      proven: model.getModelStatus() === highs.constants.modelStatus.optimal,
      objective: feasible ? Math.round(model.getObjectiveValue()) : null,
      seconds,
    };
  });
}

const [folder, file, limit] = process.argv.slice(2);
solve(folder, file, Number(limit)).then((outcome) => console.log(JSON.stringify(outcome)));
