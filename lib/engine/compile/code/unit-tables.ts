import type { Trace } from '../../runtime/failures.js';
import { encodeOnce, type EncodedText } from '../../runtime/output/encoded-text.js';

/** The values, places and text slots that the code of one unit refers to by number. */
export class UnitTables {
  readonly references = new Map<unknown, string>();
  readonly traces: Trace[] = [];
  slots = 0;
  private variables = 0;
  private readonly encodings = new Map<string, EncodedText | undefined>();

  /** The name by which generated code knows a value. */
  ref(value: unknown): string {
    let name = this.references.get(value);
    if (!name) this.references.set(value, (name = `k${this.references.size}`));
    return name;
  }

  /** The name of the text's bytes, if it can be encoded on its own. */
  encoded(text: string): string | undefined {
    if (!this.encodings.has(text)) this.encodings.set(text, encodeOnce(text));
    const encoded = this.encodings.get(text);
    return encoded && this.ref(encoded);
  }

  variable(): string {
    return `v${this.variables++}`;
  }

  slot(): number {
    return this.slots++;
  }

  /** The statement that blames what fails next on `trace`. */
  blame(trace: Trace): string {
    const last = this.traces.at(-1);
    if (last?.place !== trace.place || last.via !== trace.via || last.continues !== trace.continues)
      this.traces.push(trace);
    return `at=${this.traces.length - 1};`;
  }
}
