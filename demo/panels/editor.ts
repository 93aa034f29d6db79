import { yaml, yamlLanguage } from '@codemirror/lang-yaml';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { lintGutter, setDiagnostics, type Diagnostic } from '@codemirror/lint';
import { Annotation, EditorState } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { basicSetup } from 'codemirror';
import type { OpenCase } from '../store/open-case.js';
import { completeCase } from './completion.js';

/** Marks a change that came from the case, and so need not go back to it. */
const FROM_CASE = Annotation.define<boolean>();

const look = EditorView.theme({
  '&': { height: '100%', fontSize: '12.5px' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.55' },
  '.cm-gutters, .cm-tooltip, .cm-panels': {
    background: 'var(--raised)',
    color: 'var(--muted)',
    borderColor: 'var(--line)',
  },
  '.cm-tooltip': { color: 'var(--text)', maxWidth: '420px' },
  '.cm-activeLine, .cm-activeLineGutter': { background: '#8881' },
  '.cm-selectionBackground': { background: '#4a90e250 !important' },
  '.cm-cursor': { borderColor: 'var(--text)' },
});

const colours = HighlightStyle.define([
  { tag: tags.definition(tags.propertyName), color: 'var(--key)' },
  { tag: tags.comment, color: 'var(--muted)', fontStyle: 'italic' },
  { tag: [tags.separator, tags.punctuation, tags.brace, tags.squareBracket], color: 'var(--muted)' },
]);

export function createEditor(parent: HTMLElement, openCase: OpenCase): void {
  const extensions = [
    basicSetup,
    yaml(),
    yamlLanguage.data.of({
      autocomplete: completeCase(() => [...(openCase.running?.input.states.keys() ?? [])]),
    }),
    lintGutter(),
    look,
    syntaxHighlighting(colours),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ 'aria-label': 'The case file' }),
    EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (docChanged && !transactions.some((each) => each.annotation(FROM_CASE)))
        openCase.type(state.doc.toString());
    }),
  ];
  const fresh = (): EditorState => EditorState.create({ doc: openCase.source.text, extensions });
  const view = new EditorView({ parent, state: fresh() });
  // An undo must never bring one case's text into another.
  openCase.addEventListener('open', () => {
    view.setState(fresh());
  });
  const markMistakes = (): void => {
    const { doc } = view.state;
    const marks = openCase.mistakes.map(({ file, line = 1, path, message }): Diagnostic => {
      const isOwn = file.startsWith('case.yaml');
      const { from, to, text } = doc.line(isOwn ? Math.min(line, doc.lines) : 1);
      const where = isOwn || file === '' ? path : `${file}, line ${line}`;
      return {
        from: from + text.length - text.trimStart().length,
        to,
        severity: 'error',
        message: where ? `${where}: ${message}` : message,
      };
    });
    view.dispatch(setDiagnostics(view.state, marks));
  };
  openCase.addEventListener('mistakes', markMistakes);
  openCase.addEventListener('text', () => {
    const [old, text] = [view.state.doc.toString(), openCase.source.text];
    if (old === text) return;
    // Only what differs is replaced, so the cursor and the scrolling stay where they are.
    let [from, tail] = [0, 0];
    while (from < old.length && old[from] === text[from]) from++;
    while (
      tail < Math.min(old.length, text.length) - from &&
      old[old.length - 1 - tail] === text[text.length - 1 - tail]
    )
      tail++;
    view.dispatch({
      changes: { from, to: old.length - tail, insert: text.slice(from, text.length - tail) },
      annotations: FROM_CASE.of(true),
    });
  });
  markMistakes();
}
