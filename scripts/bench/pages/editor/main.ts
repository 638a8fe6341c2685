import { json } from '@codemirror/lang-json';
import { basicSetup, EditorView } from 'codemirror';

const status = Object.assign(document.createElement('p'), { id: 'ready' });
const view = new EditorView({
  doc: '\n{\n  "name": "kit",\n  "sizes": [1, 2, null]\n}',
  parent: document.querySelector('#app')!,
  extensions: [
    basicSetup,
    json(),
    EditorView.theme({ '.cm-cursor': { visibility: 'hidden' }, '.cm-gutters': { backgroundColor: 'wheat' } }),
    EditorView.updateListener.of(
      ({ state }) => (status.textContent = `${state.doc.lines} lines, at ${state.selection.main.head}`),
    ),
  ],
});

const replace = Object.assign(document.createElement('button'), { textContent: 'replace' });
replace.onclick = () =>
  view.dispatch({ changes: { from: 0, to: view.state.doc.line(1).to, insert: '[true]' }, selection: { anchor: 1 } });
document.body.append(status, replace);
