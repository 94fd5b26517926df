/** Whether a file that was `previous` now looks emptied, or cut off within a line, as it is while being written. */
export function looksCutOff(text: string, previous: string): boolean {
  if (text.trim() === '') return previous.trim() !== '';
  const [lines, before] = [text.split(/\r\n?|\n/), previous.split(/\r\n?|\n/)];
  const last = lines.at(-1) ?? '';
  if (last.trim() === '' || lines.length >= before.length || before.includes(last)) return false;
  return before.some((line) => line.startsWith(last));
}

/** Whether markup ends within a tag, or leaves open an outermost element that used to be closed. */
export function looksLikeCutMarkup(text: string, previous = '<html></html>'): boolean {
  if (/^<[/!a-z]|^<$/i.test(text.slice(text.lastIndexOf('<'))) && text.lastIndexOf('<') > text.lastIndexOf('>'))
    return true;
  const name = /<([a-z][\w:-]*)/i.exec(text)?.[1];
  if (name === undefined) return previous !== text && previous.startsWith(text) && text.includes('<');
  const count = (markup: string, tag: string) => markup.match(new RegExp(`${tag}[\\s>]`, 'gi'))?.length ?? 0;
  const unclosed = (markup: string) => count(markup, `<${name}`) - count(markup, `</${name}`);
  return count(previous, `</${name}`) > 0 && unclosed(text) > unclosed(previous);
}
