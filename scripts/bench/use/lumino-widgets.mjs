/* global document */
import { pick, runChecks, thrown } from './_checks.mjs';
import { JSDOM } from 'jsdom';

// Import this file BEFORE the library: @lumino/* reads DOM globals while loading.
const { window } = new JSDOM('<!doctype html><body></body>', { pretendToBeVisual: true });
for (const name of 'document navigator Element HTMLElement Node MouseEvent KeyboardEvent requestAnimationFrame cancelAnimationFrame getComputedStyle'.split(
  ' ',
)) {
  Object.defineProperty(globalThis, name, { value: window[name], configurable: true, writable: true });
}
Object.assign(globalThis, { window, DragEvent: window.MouseEvent });
const { MessageLoop } = await import('@lumino/messaging');
const { CommandRegistry } = await import('@lumino/commands');

export default async function use(lib) {
  const { Widget } = lib;
  const widget = (id) => {
    const w = new Widget();
    w.id = id;
    w.title.label = id;
    return w;
  };
  const ids = (widgets) => [...widgets].map((w) => w.id);
  const show = (w) => {
    Widget.attach(w, document.body);
    MessageLoop.flush();
    return w;
  };
  const texts = (w, selector) => (
    MessageLoop.flush(),
    [...w.node.querySelectorAll(selector)].map((n) => n.textContent)
  );
  const registry = (log) => {
    const c = new CommandRegistry();
    for (const id of ['open', 'save']) c.addCommand(id, { label: `Do ${id}`, execute: (args) => log.push([id, args]) });
    return c;
  };
  const area = (a) =>
    a.type === 'tab-area' ? { ...a, widgets: ids(a.widgets) } : { ...a, children: a.children.map(area) };
  return runChecks({
    exports: () => Object.keys(lib).sort(),
    enums: () => [Widget.Flag, Widget.HiddenMode, Object.keys(Widget.Msg).map((k) => [k, Widget.Msg[k].type])],
    widget() {
      const w = new Widget({ tag: 'span' });
      w.addClass('a');
      w.dataset.k = 'v';
      w.hide();
      return [w.node.outerHTML, pick(w, 'isHidden isAttached isVisible isDisposed'), w.testFlag(Widget.Flag.IsHidden)];
    },
    lifecycle() {
      const log = [];
      class W extends Widget {}
      for (const hook of 'onBeforeAttach onAfterAttach onBeforeHide onAfterShow onUpdateRequest onResize onCloseRequest'.split(
        ' ',
      ))
        W.prototype[hook] = function (m) {
          log.push([hook, m.type, m.width]);
          Widget.prototype[hook].call(this, m);
        };
      const w = show(new W());
      w.disposed.connect(() => log.push('disposed'));
      w.hide();
      w.show();
      w.update();
      MessageLoop.flush();
      MessageLoop.sendMessage(w, new Widget.ResizeMessage(3, 4));
      w.close();
      w.dispose();
      return log;
    },
    title() {
      let n = 0;
      const t = new lib.Title({ owner: 1, label: 'a', closable: true, dataset: { x: '1' } });
      t.changed.connect(() => n++);
      t.caption = 'c';
      t.label = 'a';
      return [n, pick(t, 'owner label caption closable mnemonic dataset')];
    },
    panel() {
      const p = new lib.Panel(),
        a = widget('a');
      p.addWidget(a);
      p.insertWidget(0, widget('b'));
      const before = ids(p.widgets);
      a.parent = null;
      return [before, ids(p.children())];
    },
    customLayout() {
      const log = [];
      class L extends lib.PanelLayout {
        attachWidget(i, w) {
          log.push([i, w.id]);
          super.attachWidget(i, w);
        }
      }
      const p = new lib.Panel({ layout: new L({ fitPolicy: 'set-no-constraint' }) });
      p.addWidget(widget('a'));
      return [log, p.layout.fitPolicy];
    },
    boxEngine() {
      const s = [1, 3].map((stretch) => Object.assign(new lib.BoxSizer(), { stretch, minSize: 10, sizeHint: 20 }));
      lib.BoxEngine.calc(s, 200);
      lib.BoxEngine.adjust(s, 0, 5);
      return s.map((x) => pick(x, 'size sizeHint maxSize'));
    },
    box() {
      const p = new lib.BoxPanel({ direction: 'left-to-right', spacing: 10 }),
        ws = [widget('a'), widget('b')];
      ws.forEach((w, i) => {
        lib.BoxPanel.setStretch(w, i + 1);
        p.addWidget(w);
      });
      show(p);
      MessageLoop.sendMessage(p, new Widget.ResizeMessage(310, 50));
      return ws.map((w) => w.node.style.cssText);
    },
    grid() {
      const p = new Widget(),
        w = widget('g');
      p.layout = new lib.GridLayout({ rowCount: 2, columnCount: 2, rowSpacing: 0 });
      lib.GridLayout.setCellConfig(w, { row: 1, columnSpan: 2 });
      p.layout.addWidget(w);
      show(p);
      MessageLoop.sendMessage(p, new Widget.ResizeMessage(100, 100));
      return [lib.GridLayout.getCellConfig(w), w.node.style.cssText];
    },
    split() {
      const p = new lib.SplitPanel({ orientation: 'vertical', spacing: 2 });
      p.addWidget(widget('a'));
      p.addWidget(widget('b'));
      show(p).setRelativeSizes([1, 3]);
      return [p.relativeSizes(), p.handles.length, p.orientation];
    },
    tabs() {
      const log = [],
        p = new lib.TabPanel({ tabPlacement: 'left' });
      p.currentChanged.connect((_, a) => log.push([Object.keys(a), a.currentIndex, a.currentWidget.id]));
      p.addWidget(widget('a'));
      p.addWidget(widget('b'));
      show(p).currentIndex = 1;
      return [log, texts(p, '.lm-TabBar-tabLabel')];
    },
    tabRenderer() {
      const seen = [];
      class R extends lib.TabBar.Renderer {
        renderLabel(d) {
          seen.push(Object.keys(d));
          return super.renderLabel(d);
        }
      }
      const b = new lib.TabBar({ renderer: new R(), insertBehavior: 'select-tab' });
      b.addTab({ owner: 0, label: 'x' });
      show(b);
      return [seen, b.currentIndex];
    },
    dock() {
      const d = new lib.DockPanel(),
        a = widget('a');
      d.addWidget(a);
      d.addWidget(widget('b'), { mode: 'split-right', ref: a });
      d.addWidget(widget('c'), { mode: 'tab-after', ref: a });
      const saved = show(d).saveLayout();
      d.mode = 'single-document';
      d.restoreLayout(saved);
      return [area(saved.main), ids(d.widgets())];
    },
    accordion() {
      const p = new lib.AccordionPanel({ titleSpace: 10 });
      p.addWidget(widget('a'));
      p.addWidget(widget('b'));
      show(p).collapse(0);
      return [p.titles.map((t) => t.textContent), p.widgets.map((w) => w.isHidden)];
    },
    menu() {
      const log = [],
        m = new lib.Menu({ commands: registry(log) });
      m.addItem({ command: 'open', args: { n: 1 } });
      m.addItem({ type: 'separator' });
      m.addItem({ command: 'save' });
      m.open(0, 0, { forceX: true });
      const labels = texts(m, '.lm-Menu-itemLabel');
      m.activateNextItem();
      m.triggerActiveItem();
      return [log, labels, pick(m.items[0], 'type command label isEnabled')];
    },
    palette() {
      const p = new lib.CommandPalette({ commands: registry([]) });
      p.addItems(['open', 'save'].map((command, rank) => ({ command, rank, category: 'File' })));
      show(p).inputNode.value = 'sav';
      p.refresh();
      return texts(p, '.lm-CommandPalette-itemLabel, .lm-CommandPalette-header');
    },
    scrollBar() {
      const s = new lib.ScrollBar({ maximum: 50, page: 5, value: 7 });
      s.value = 99;
      return pick(show(s), 'value page maximum orientation');
    },
    attachTwice: async () => (await thrown(() => Widget.attach(show(widget('z')), document.body))).message,
  });
}
