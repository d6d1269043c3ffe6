import { byId, messageOf } from "./dom";
import type { Linter } from "./linter";
import type { Shader } from "./protocol";

/** The lane grid of one finding. The linter draws it as a page of its own, which runs in a sandbox. */
export class Lanes {
  private readonly section = byId("lanes", HTMLElement);
  private readonly status = byId("lanes-status", HTMLElement);
  private readonly frame = byId("grid", HTMLIFrameElement);
  private wanted = new AbortController();

  constructor(private readonly linter: Linter) {}

  /** Gives up the replay that is running. */
  cancel(): void {
    this.wanted.abort();
    this.wanted = new AbortController();
  }

  hide(): void {
    this.section.hidden = true;
    this.frame.hidden = true;
  }

  reveal(): void {
    this.section.scrollIntoView({ block: "nearest" });
  }

  async show(shader: Shader, finding: number): Promise<void> {
    this.cancel();
    const { signal } = this.wanted;
    // An earlier grid stays until the new one is ready, so that typing makes nothing jump.
    this.status.textContent = this.frame.hidden ? "Looking for inputs that show it…" : "";
    this.section.hidden = false;
    this.section.ariaBusy = "true";
    let html = "";
    let failure = "";
    try {
      ({ html } = await this.linter.ask("replay", shader, { finding }, signal));
    } catch (error) {
      failure = `Not replayed: ${messageOf(error)}`;
    }
    if (signal.aborted) {
      return;
    }
    this.status.textContent = failure;
    this.frame.hidden = html === "";
    if (this.frame.srcdoc !== html) {
      // Loading into a frame that is on the page would add a step to the browser's history.
      this.frame.remove();
      this.frame.srcdoc = html;
      this.section.append(this.frame);
    }
    this.section.ariaBusy = "false";
  }
}
