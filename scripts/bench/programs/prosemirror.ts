import { Node, Schema } from 'prosemirror-model';
import { EditorState, Plugin, TextSelection } from 'prosemirror-state';

const schema = new Schema({
  nodes: {
    doc: { content: 'block+' },
    paragraph: { group: 'block', content: 'text*' },
    heading: { group: 'block', content: 'text*', attrs: { level: { default: 1 } } },
    text: {},
  },
  marks: { bold: {}, link: { attrs: { href: {} } } },
});
const edits = new Plugin<number>({ state: { init: () => 0, apply: (change, count) => count + change.steps.length } });

let state = EditorState.create({ schema, plugins: [edits] });
const change = state.tr
  .insertText('hello world')
  .addMark(1, 6, schema.marks.link.create({ href: '/a' }))
  .split(7);
state = state.apply(change.setBlockType(1, 1, schema.nodes.heading, { level: 2 }));
state = state.apply(state.tr.setSelection(TextSelection.create(state.doc, 3, 11)).deleteSelection());

console.log(JSON.stringify([state.toJSON(), change.steps]), edits.getState(state), change.mapping.map(8));
console.log(Node.fromJSON(schema, JSON.parse(JSON.stringify(state.doc))).eq(state.doc), state.doc.toString());
