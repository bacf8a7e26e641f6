// Runs the probe's WebAssembly in Node: `node probe.cjs BINDINGS COMMAND...`, with the commands of src/main.rs.

const { readFileSync } = require("node:fs");

const [bindings, command, scenario, ...rest] = process.argv.slice(2);
const { Probe } = require(bindings);

const probe = Probe.new();
const commands = {
  simd: () => Probe.instruction_set(),
  hashes: () => {
    for (const path of rest) {
      probe.add(path, readFileSync(path));
    }
    return probe.hashes(readFileSync(scenario));
  },
  export: () => probe.export(readFileSync(scenario), rest[0]),
};
process.stdout.write(commands[command]());
