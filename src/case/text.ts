/** The text of a file as editors and spreadsheets save it: UTF-8, UTF-16 or Windows-1252, marked or not. */
export function decodeText(content: Uint8Array | string): string {
  if (typeof content === 'string') return content;
  const [first, second] = content;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0))
    return new TextDecoder('utf-16le').decode(content);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0))
    return new TextDecoder('utf-16be').decode(content);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(content);
  } catch {
    return new TextDecoder('windows-1252').decode(content);
  }
}
