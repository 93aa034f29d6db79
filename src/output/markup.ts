import { printable } from '../format.js';

/** Users' text, made safe for XML and HTML, in content and in attributes. */
export function escape(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
