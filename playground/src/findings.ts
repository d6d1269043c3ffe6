import type { Diagnostic } from "@codemirror/lint";

import { button, type Child, element } from "./dom";
import { withCode } from "./markdown";
import { Offsets, type Range } from "./offsets";
import type { Finding, Fix, Place, Report, Shader } from "./protocol";

export interface FindingActions {
  select(range: Range): void;
  edit(changes: (Range & { insert: string })[]): void;
  explain(rule: string): void;
  showLanes(finding: number): void;
}

/** A report on one version of the shader, as marks for the editor and as a list. */
export class Findings {
  private readonly offsets: Offsets;

  constructor(
    private readonly shader: Shader,
    private readonly report: Report,
    private readonly actions: FindingActions,
  ) {
    this.offsets = new Offsets(shader.source);
  }

  summary(): string {
    const { total, findings } = this.report;
    const count = total === 0 ? "No findings" : total === 1 ? "1 finding" : `${String(total)} findings`;
    return total > findings.length ? `${count}, of which the first ${String(findings.length)} are shown` : count;
  }

  marks(): Diagnostic[] {
    return this.report.findings
      .filter((finding) => this.isInEditor(finding))
      .map((finding) => ({
        ...this.offsets.rangeOf(finding),
        severity: finding.severity === "note" ? "info" : finding.severity,
        message: finding.message,
        renderMessage: () => element("span", "", ...withCode(finding.message)),
      }));
  }

  items(): HTMLElement[] {
    return this.report.findings.map((finding, index) => this.item(finding, index));
  }

  /** A place may also lie in one of the linter's own headers. */
  private isInEditor(place: Place): boolean {
    return place.file === this.shader.file;
  }

  private link(place: Place): Child {
    const select = (): void => {
      this.actions.select(this.offsets.rangeOf(place));
    };
    const position = `${String(place.line)}:${String(place.column)}`;
    return this.isInEditor(place) ? button("link place", select, position) : element("span", "place", place.file);
  }

  private fixButton(fix: Fix): HTMLElement {
    const apply = (): void => {
      this.actions.edit(fix.edits.map((edit) => ({ ...this.offsets.rangeOf(edit), insert: edit.replacement })));
    };
    return button("fix", apply, fix.safe ? "Fix: " : "Suggestion: ", ...withCode(fix.description));
  }

  private item(finding: Finding, index: number): HTMLElement {
    const explain = (): void => {
      this.actions.explain(finding.rule);
    };
    const showLanes = (): void => {
      this.actions.showLanes(index);
    };
    const heading = [element("span", "severity", finding.severity), button("link rule", explain, finding.rule)];
    const notes = finding.notes.map((note) => element("li", "", this.link(note), " ", ...withCode(note.message)));
    const buttons = [
      ...(finding.fix?.edits.every((edit) => this.isInEditor(edit)) ? [this.fixButton(finding.fix)] : []),
      ...(this.report.replayable.includes(index) ? [button("lanes", showLanes, "Show the lanes")] : []),
    ];
    return element(
      "li",
      `finding ${finding.severity}`,
      element("div", "heading", ...heading, this.link(finding)),
      element("p", "message", ...withCode(finding.message)),
      element("ol", "notes", ...notes),
      finding.help === null ? "" : element("p", "help", "Help: ", ...withCode(finding.help)),
      element("div", "buttons", ...buttons),
    );
  }
}
