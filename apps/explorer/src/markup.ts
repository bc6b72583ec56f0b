/** Users' text inside HTML and XML. */

/** Characters that XML forbids even when escaped, lone surrogates among them. */
const FORBIDDEN = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** Safe between tags and in a quoted attribute. */
export function escaped(text: string): string {
  return text
    .replace(FORBIDDEN, "\ufffd")
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** JSON that cannot end the script element that holds it. */
export function scriptJson(json: string): string {
  return json.replaceAll("<", "\\u003c");
}
