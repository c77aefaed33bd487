// The one message at the top of the page.

import { byId, prose } from "./dom";

const text = byId("notice-text", HTMLElement);
byId("notice-close", HTMLButtonElement).onclick = clearNotice;

export function showNotice(message: string): void {
  text.replaceChildren(...prose(message.charAt(0).toUpperCase() + message.slice(1)));
}

export function clearNotice(): void {
  text.replaceChildren();
}
