import { button, find, h } from './dom.js';

export interface Message {
  kind: 'note' | 'warning' | 'error';
  text: string;
  action?: { label: string; run: () => void };
}

/** The banners under the picture. Each topic has its own, which the next of that topic replace. */
export class Messages {
  private readonly element = find('#messages', HTMLElement);
  private readonly shown = new Map<string, HTMLElement[]>();

  set(topic: string, ...messages: Message[]): void {
    for (const banner of this.shown.get(topic) ?? []) banner.remove();
    this.shown.set(topic, []);
    this.add(topic, ...messages);
  }

  add(topic: string, ...messages: Message[]): void {
    for (const { kind, text, action } of messages) {
      const banner = h(
        'div',
        { className: `message ${kind}`, role: kind === 'error' ? 'alert' : 'status' },
        h('p', {}, text),
      );
      if (action) banner.append(button(action.label, action.run));
      banner.append(button('×', banner.remove.bind(banner), { className: 'quiet', ariaLabel: 'Dismiss' }));
      this.element.append(banner);
      this.shown.set(topic, [...(this.shown.get(topic) ?? []), banner]);
    }
  }
}
