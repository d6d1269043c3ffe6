import { byId } from "./dom";
import type { Shader } from "./protocol";

export type Settings = Omit<Shader, "source">;

/** What build.mjs takes from a rule's page. */
export interface Example extends Omit<Shader, "waveWidth"> {
  rule: string;
  category: string;
}

function choose(select: HTMLSelectElement, value: string): void {
  select.selectedIndex = Math.max([...select.options].map((option) => option.value).indexOf(value), 0);
}

/** The bar above the editor. */
export class Controls {
  private readonly file = byId("language", HTMLSelectElement);
  private readonly flags = byId("flags", HTMLInputElement);
  private readonly waveWidth = byId("wave-width", HTMLSelectElement);
  private readonly pedantic = byId("pedantic", HTMLInputElement);
  private readonly examples = byId("examples", HTMLSelectElement);

  constructor(changed: () => void) {
    for (const control of [this.file, this.flags, this.waveWidth, this.pedantic]) {
      control.addEventListener("input", changed);
    }
  }

  get settings(): Settings {
    return {
      file: this.file.value,
      flags: this.flags.value,
      waveWidth: Number(this.waveWidth.value),
      pedantic: this.pedantic.checked,
    };
  }

  set settings(settings: Settings) {
    choose(this.file, settings.file);
    choose(this.waveWidth, String(settings.waveWidth));
    this.flags.value = settings.flags;
    this.pedantic.checked = settings.pedantic;
  }

  offer(examples: Example[], chosen: (example: Example) => void): void {
    for (const category of new Set(examples.map((example) => example.category))) {
      const group = document.createElement("optgroup");
      group.label = category;
      group.append(...examples.filter((example) => example.category === category).map(({ rule }) => new Option(rule)));
      this.examples.append(group);
    }
    this.examples.addEventListener("change", () => {
      const example = examples.find(({ rule }) => rule === this.examples.value);
      if (example) {
        chosen(example);
      }
    });
  }

  /** The menu names an example only while the editor holds it. */
  nameExample(rule = ""): void {
    choose(this.examples, rule);
  }
}
