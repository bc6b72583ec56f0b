/**
 * What crcp says to its user. An option in a message stays data until the message is shown, so that the library,
 * the command and Python each spell it their own way.
 */

export interface Mention {
  readonly option: string;
  readonly value?: unknown;
}

export type Spelling = (mention: Mention) => string;

/** As a program writes it: `dateOrder: "dmy"`, in backticks. */
const inCode: Spelling = ({ option, value }) =>
  value === undefined ? `\`${option}\`` : `\`${option}: ${JSON.stringify(value)}\``;

/** Text that may mention options. It is made by `msg`. */
export class Message {
  /** @param parts Plain data, which can be sent to a thread or saved as JSON. */
  constructor(readonly parts: readonly (string | Mention)[]) {}

  spell(spelling: Spelling = inCode): string {
    return this.parts.map((part) => (typeof part === "string" ? part : spelling(part))).join("");
  }

  toString(): string {
    return this.spell();
  }
}

/** Mentions an option, with the value to give it if there is one. */
export function option(name: string, value?: unknown): Message {
  return new Message([{ option: name, value }]);
}

/** A template's tag. Messages inside it keep their options, and all other values become text. */
export function msg(strings: TemplateStringsArray, ...values: readonly unknown[]): Message {
  return new Message(
    strings.flatMap((text, i) => (i < values.length ? [text, ...partsOf(values[i])] : text)),
  );
}

export function joinMessages(items: readonly (string | Message)[], separator: string): Message {
  return new Message(items.flatMap((item, i) => (i > 0 ? [separator, ...partsOf(item)] : partsOf(item))));
}

function partsOf(value: unknown): Message["parts"] {
  return value instanceof Message ? value.parts : [String(value)];
}

/** Something that the user should know about a job that goes on. */
export interface Notice {
  /**
   * `"info"` says what was done. `"choice"` is a default that changes the answer, and `"doubt"` a reason to check
   * the answer; these two are never hidden.
   */
  readonly level: "info" | "choice" | "doubt";
  readonly text: Message;
  /** Set where a program has reason to tell this notice from others. */
  readonly code?: string;
}
