// What the page asks of linter/requests.cpp, and what comes back. Offsets count the bytes of UTF-8.

export interface Shader {
  source: string;
  /** Its extension picks the language. */
  file: string;
  /** A DXC command line. */
  flags: string;
  /** 0 leaves it to the shader and the linter. */
  waveWidth: number;
  pedantic: boolean;
}

export interface Place {
  file: string;
  line: number;
  column: number;
  byte_offset: number;
  byte_end: number;
}

export interface Fix {
  description: string;
  safe: boolean;
  edits: (Place & { replacement: string })[];
}

/** As `lint --format=json` gives it. */
export interface Finding extends Place {
  rule: string;
  severity: "error" | "warning" | "note";
  message: string;
  notes: (Place & { message: string })[];
  help: string | null;
  fix: Fix | null;
}

export interface Report {
  /** The first few hundred of `total`. */
  findings: Finding[];
  total: number;
  /** The indices of the findings that can be replayed. */
  replayable: number[];
}

export interface Methods {
  lint: { given: object; result: Report };
  hover: { given: { offset: number }; result: { begin: number; end: number; markdown: string } | null };
  replay: { given: { finding: number }; result: { status: string; html: string } };
  explain: { given: { rule: string }; result: string };
}

export type Request = Shader & { method: keyof Methods };

export interface Reply {
  result?: unknown;
  error?: string;
  /** The instance has trapped, or holds much memory, and is of no more use. */
  isSpent?: boolean;
}
