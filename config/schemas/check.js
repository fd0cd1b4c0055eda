// node check.js FILE...   Each file is a Grafana dashboard, or a JSON list of Kubernetes objects.
// They become TypeScript literals, since the compiler refuses a field that a type does not have.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const modules = fileURLToPath(new URL("node_modules", import.meta.url));
const GRAFANA = "@grafana/grafana-foundation-sdk";
// JSON has an enum's value, and not the enum.
const lines = [
  "type Plain<T> = 0 extends 1 & T ? any : T extends string ? `${T}` : T extends object ? { [K in keyof T]: Plain<T[K]> } : T;",
];

function expect(value, module, type) {
  lines.push(`const v${lines.length}: Plain<import("${module}").${type}> = ${JSON.stringify(value)};`);
}

async function kubernetes(object) {
  const library = object.kind === "PodMonitor" ? "@kubernetes-models/prometheus-operator" : "kubernetes-models";
  const module = `${library}/${object.apiVersion}/${object.kind}`;
  new (await import(module))[object.kind](object).validate();
  expect(object, module, `I${object.kind}`);
}

// A panel's options and queries have types of their own, which the dashboard's type leaves open.
function dashboard({ panels, ...rest }) {
  expect(rest, `${GRAFANA}/dashboard`, "Dashboard");
  for (const { options, targets, ...panel } of panels) {
    expect(panel, `${GRAFANA}/dashboard`, "Panel");
    expect(options, `${GRAFANA}/${panel.type}`, "Options");
    targets.forEach((target) => expect(target, `${GRAFANA}/prometheus`, 'Dataquery extends infer Q ? Omit<Q, "_implementsDataqueryVariant"> : never'));
  }
}

for (const file of process.argv.slice(2)) {
  const content = JSON.parse(readFileSync(file, "utf8"));
  await (Array.isArray(content) ? Promise.all(content.map(kubernetes)) : dashboard(content));
}
const folder = mkdtempSync(`${modules}/.check`);
writeFileSync(`${folder}/all.mts`, lines.join("\n"));
const options = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "all.mts"];
process.exitCode = spawnSync(`${modules}/.bin/tsc`, options, { cwd: folder, stdio: "inherit" }).status ?? 1;
rmSync(folder, { recursive: true });
