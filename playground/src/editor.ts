import { defaultKeymap, history, historyKeymap, indentWithTab, isolateHistory } from "@codemirror/commands";
import { bracketMatching, indentOnInput, indentUnit } from "@codemirror/language";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import type { ChangeSpec } from "@codemirror/state";
import { EditorView, highlightSpecialChars, hoverTooltip, keymap, lineNumbers, type TooltipView } from "@codemirror/view";

import { hlsl } from "./hlsl";
import type { Range } from "./offsets";

export interface Hover extends Range {
  content: HTMLElement;
}

export interface EditorListener {
  changed(): void;
  hover(position: number): Promise<Hover | undefined>;
}

export class Editor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, listener: EditorListener) {
    const hover = hoverTooltip(
      async (_view, position, side) => {
        const found = await listener.hover(side < 0 ? Math.max(position - 1, 0) : position);
        return found ? { pos: found.from, end: found.to, create: (): TooltipView => ({ dom: found.content }) } : null;
      },
      { hideOnChange: true },
    );
    this.view = new EditorView({
      parent,
      extensions: [
        lintGutter(),
        lineNumbers(),
        highlightSpecialChars(),
        history(),
        indentUnit.of("    "),
        indentOnInput(),
        bracketMatching(),
        keymap.of([...defaultKeymap, ...historyKeymap, indentWithTab]),
        hlsl,
        hover,
        EditorView.contentAttributes.of({ "aria-label": "Shader source" }),
        EditorView.updateListener.of((update) => {
          if (update.docChanged) {
            listener.changed();
          }
        }),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  set text(text: string) {
    this.edit({ from: 0, to: this.view.state.doc.length, insert: text });
    this.view.dispatch({ selection: { anchor: 0 }, scrollIntoView: true });
  }

  /** One step of undo takes it back. */
  edit(changes: ChangeSpec): void {
    this.view.dispatch({ changes, annotations: isolateHistory.of("full") });
  }

  select({ from, to }: Range): void {
    this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.view.focus();
  }

  mark(diagnostics: Diagnostic[]): void {
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }
}
