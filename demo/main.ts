// The page: its tabs, and the parts that load only when they are asked for.

import { find, messageOf } from './dom.js';
import { redrawCharts } from './panels/chart.js';
import { FileListPanel } from './panels/file-list.js';
import { showGallery } from './panels/gallery.js';
import { openAddress } from './store/address.js';
import { CaseFiles } from './store/case-files.js';
import { acceptFiles } from './store/dropped.js';
import { tabs } from './tabs.js';
import { watchTheme } from './theme.js';
import { Workbench } from './workbench.js';

const { messages, openCase, stage, player } = new Workbench(() => {
  chooseFiles();
});

const LAZY: Record<string, ((parent: HTMLElement) => Promise<void>) | undefined> = {
  editor: async (parent) => {
    (await import('./panels/editor.js')).createEditor(parent, openCase);
  },
  gas: async (parent) => {
    (await import('./panels/gas-page.js')).createGasPage(parent);
  },
};

function loadOnce(id: string): void {
  const create = LAZY[id];
  LAZY[id] = undefined;
  create?.(find(`#${id}`, HTMLElement)).catch((error: unknown) => {
    LAZY[id] = create;
    messages.set('page', { kind: 'error', text: `That part of the page did not load: ${messageOf(error)}` });
  });
}

function openHash(hash = location.hash): void {
  if (hash !== location.hash) history.pushState(null, '', hash);
  showPage('workbench');
  scrollTo(0, 0);
  void openAddress(openCase, messages);
}

const showPage = tabs('#pages', (id) => {
  loadOnce(id);
  if (id === 'gallery') showGallery(openHash);
  player.setHidden(id !== 'workbench');
});
const caseFiles = new CaseFiles(openCase, messages);
const chooseFiles = acceptFiles(caseFiles, messages, () => {
  showPage('workbench');
});
const fileList = new FileListPanel(openCase, caseFiles, messages, chooseFiles);
tabs('#panels', (id) => {
  loadOnce(id);
  fileList.show();
});
watchTheme(find('#theme', HTMLButtonElement), () => {
  stage.redraw();
  redrawCharts();
});
addEventListener('hashchange', () => {
  openHash();
});
openHash();
