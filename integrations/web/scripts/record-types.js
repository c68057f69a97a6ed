// Makes the declarations in dist the ones that `check` holds later versions to. Run it at a release, after a build.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const root = dirname(import.meta.dirname);
const output = "tests/released/declarations.ts";
const read = (path) => readFileSync(join(root, path), "utf8");

/** A module's declarations, with those that it passes on. */
function declarations(module) {
  const text = read(module.replace(/\.js$/, ".d.ts")).replace(/\/\*\*.*?\*\/|#private;/gs, "");
  return text.split(/^(?=export |import |declare |interface |type )/m).flatMap((statement) => {
    const passedOn = statement.match(/^export (?:type )?\* from "(.*)"/);
    if (passedOn) return declarations(join(dirname(module), passedOn[1]));
    const [, kind, name] =
      statement.match(/^(?:export )?(?:declare )?(class|function|const|interface|type) (\w+)/) ?? [];
    return kind ? [{ kind, name, text: statement.trim(), isExported: statement.startsWith("export") }] : [];
  });
}

/**
 * A declaration, and the rules that today's is held to. A class's values come only from today's package, and a list of
 * names may grow, so the other declarations refer to today's version of those.
 */
function pin({ kind, name, text }, today) {
  const holds = (...rules) => `export type Check_${name} = Rules.Nothing<${rules.join(" | ")}>;`;
  const isNames = /^export type \w+ = "[^"]*"( \| "[^"]*")*;$/.test(text);
  if (kind === "class" || isNames) {
    const renamed = `${text.replace(name, `Released${name}`)}\nexport type ${name} = ${today};`;
    if (isNames) return [renamed, holds(`Rules.BrokenUnion<Released${name}, ${name}>`)];
    const parameters = `ConstructorParameters<typeof Released${name}>, ConstructorParameters<typeof ${today}>`;
    return [renamed, holds(`Rules.BrokenInstance<Released${name}, ${name}>`, `Rules.BrokenParameters<${parameters}>`)];
  }
  if (kind === "interface") return [text, holds(`Rules.BrokenInterface<${name}, ${today}>`)];
  if (kind === "type") return [text, holds(`Rules.BrokenUnion<${name}, ${today}>`)];
  return [text, holds(`Rules.BrokenValue<typeof ${name}, typeof ${today}>`)];
}

const imports = [];
const paragraphs = [];
for (const [entry, module] of Object.entries(JSON.parse(read("package.json")).exports)) {
  const namespace = entry === "." ? "texelkit" : entry.slice("./".length);
  imports.push(`import type * as ${namespace} from "texelkit${entry.slice(".".length)}";`);
  for (const declaration of declarations(module)) {
    paragraphs.push(declaration.isExported ? pin(declaration, `${namespace}.${declaration.name}`) : [declaration.text]);
  }
}
for (const declaration of declarations("dist/generated/catalogue.js").filter(({ kind }) => kind === "type")) {
  // The package does not export this one by name.
  const isUnnamed = declaration.name === "WebGpuName";
  paragraphs.push(
    pin(declaration, isUnnamed ? 'NonNullable<texelkit.FormatInfo["webgpu"]>' : `texelkit.${declaration.name}`),
  );
}

const heading = "// Written by scripts/record-types.js. An error here is a change that breaks a user's program.";
const sections = [[heading], [...imports, 'import type * as Rules from "./rules.js";'], ...paragraphs];
writeFileSync(join(root, output), sections.map((lines) => lines.join("\n").replace(/\n\s*\n/g, "\n")).join("\n\n"));
execFileSync("npx", ["biome", "check", "--write", output], { cwd: root, stdio: "inherit" });
