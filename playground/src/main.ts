import { fromFragment, toFragment } from "./address";
import { Controls, type Example } from "./controls";
import { byId, messageOf } from "./dom";
import { Editor, type Hover } from "./editor";
import { Findings } from "./findings";
import { Lanes } from "./lanes";
import { Linter, loadLinter } from "./linter";
import { markdown } from "./markdown";
import { Offsets } from "./offsets";
import type { Report, Shader } from "./protocol";

/** build.mjs defines it. */
declare const EXAMPLES: Example[];

const firstExample = "barrier-in-divergent-cf";
const blank: Shader = { source: "", file: "shader.hlsl", flags: "", waveWidth: 0, pedantic: false };
const typingPauseMilliseconds = 150;

const list = byId("findings", HTMLElement);
const summary = byId("summary", HTMLElement);
const notice = byId("notice", HTMLElement);
const module = loadLinter();
const linter = new Linter(module);
// A replay that finds nothing takes seconds, so it has a worker of its own and holds up no hover.
const lanes = new Lanes(new Linter(module));
const controls = new Controls(changed);
const editor = new Editor(byId("editor", HTMLElement), { changed, hover });

/** Aborted by the next change to the text or the settings. */
let version = new AbortController();
let pause: number | undefined;
/** The rule whose lanes the user last asked for. The grid stays with it while they type. */
let watchedRule = "";
/** Until the user changes something, the address stays as they opened it. */
let keepsAddress = true;

function current(): Shader {
  return { source: editor.text, ...controls.settings };
}

function changed(): void {
  version.abort();
  version = new AbortController();
  lanes.cancel();
  keepsAddress = false;
  controls.nameExample();
  // The offsets of the listed fixes are those of the old text.
  list.inert = true;
  summary.ariaBusy = "true";
  clearTimeout(pause);
  pause = setTimeout(() => void refresh(current(), version.signal), typingPauseMilliseconds);
}

async function refresh(shader: Shader, signal: AbortSignal): Promise<void> {
  if (!keepsAddress) {
    await writeAddress(shader, signal);
  }
  try {
    show(shader, await linter.ask("lint", shader, {}, signal));
  } catch (error) {
    if (signal.aborted) {
      return;
    }
    show(shader, { findings: [], total: 0, replayable: [] });
    summary.textContent = `Not linted: ${messageOf(error)}`;
  }
  list.inert = false;
  summary.ariaBusy = "false";
}

async function writeAddress(shader: Shader, signal: AbortSignal): Promise<void> {
  const fragment = await toFragment(shader);
  if (!signal.aborted) {
    history.replaceState(null, "", fragment === undefined ? location.pathname : `#${fragment}`);
    notice.textContent = fragment === undefined ? "This text is too long for the address, so a reload loses it." : "";
  }
}

function show(shader: Shader, report: Report): void {
  const showLanes = (finding: number): void => {
    [...list.children].forEach((item, index) => item.classList.toggle("watched", index === finding));
    void lanes.show(shader, finding);
  };
  const findings = new Findings(shader, report, {
    select: editor.select.bind(editor),
    edit: editor.edit.bind(editor),
    explain: (rule): void => void explain(rule),
    showLanes: (finding): void => {
      watchedRule = report.findings[finding]?.rule ?? "";
      showLanes(finding);
      lanes.reveal();
    },
  });
  editor.mark(findings.marks());
  list.replaceChildren(...findings.items());
  summary.textContent = findings.summary();
  const watched = report.replayable.find((index) => report.findings[index]?.rule === watchedRule) ?? report.replayable[0];
  if (watched === undefined) {
    lanes.hide();
  } else {
    showLanes(watched);
  }
}

async function hover(position: number): Promise<Hover | undefined> {
  const shader = current();
  const offsets = new Offsets(shader.source);
  // Whatever stops a hover stops the findings too, and their summary says why.
  const found = await linter.ask("hover", shader, { offset: offsets.byteOf(position) }, version.signal).catch(() => null);
  return found
    ? { from: offsets.positionOf(found.begin), to: offsets.positionOf(found.end), content: markdown(found.markdown) }
    : undefined;
}

async function explain(rule: string): Promise<void> {
  const page = await linter.ask("explain", blank, { rule }, new AbortController().signal).catch(messageOf);
  byId("rule-text", HTMLElement).replaceChildren(markdown(page));
  byId("rule-page", HTMLDialogElement).showModal();
}

function load(shader: Shader): void {
  controls.settings = shader;
  editor.text = shader.source;
  changed();
}

function loadExample(example: Example): void {
  load({ ...controls.settings, ...example });
  watchedRule = example.rule;
  controls.nameExample(example.rule);
}

async function loadAddress(): Promise<void> {
  const fragment = location.hash.slice(1);
  const shader = fragment === "" ? undefined : await fromFragment(fragment, blank);
  const example = EXAMPLES.find(({ rule }) => rule === firstExample);
  if (shader) {
    load(shader);
  } else if (example) {
    loadExample(example);
  }
  keepsAddress = true;
  notice.textContent = fragment !== "" && !shader ? "The link is damaged or cut short, so here is an example." : "";
}

controls.offer(EXAMPLES, loadExample);
byId("close-rule", HTMLElement).addEventListener("click", () => {
  byId("rule-page", HTMLDialogElement).close();
});
addEventListener("hashchange", () => void loadAddress());
void loadAddress();
