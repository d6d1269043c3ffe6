import { readFileSync } from "node:fs";

const read = (name) => readFileSync(new URL(`../docs/${name}`, import.meta.url), "utf8");

/** The bad example of each rule's page, but for those that need files on a disk. */
export function readExamples() {
  const rows = read("rules.md").matchAll(/^\| \[([\w-]+)\]\(.*?\) \| (\S+) \| (\w+) \|/gm);
  return [...rows].flatMap(([, rule, category, group]) => {
    const [, section] = /## Bad\n(.*?)\n## /s.exec(read(`rules/${rule}.md`));
    const [[, language, flags, source], ...others] = section.matchAll(/```(\w+)(.*?)\n(.*?)```/gs);
    const file = `shader.${language === "shaderlab" ? "shader" : language}`;
    const needsDisk = others.length > 0 || /#include "a\.hlsl"/i.test(source);
    return needsDisk ? [] : [{ rule, category, source, file, flags: flags.trim(), pedantic: group === "pedantic" }];
  });
}
