// @ts-check
// Keyboard shortcuts.

/**
 * Such as "Alt+KeyN". It goes by a key's place, so that it is the same with a Devanagari layout.
 * @param {KeyboardEvent} event
 */
function chordOf(event) {
  const held = [(event.ctrlKey || event.metaKey) && "Ctrl", event.altKey && "Alt", event.shiftKey && "Shift"];
  const isNamed = event.key.length > 1 && /^[A-Z]/.test(event.key) && event.key !== "Dead";
  return [...held.filter(Boolean), isNamed ? event.key : event.code].join("+");
}

/** @param {HTMLElement} root They work while it is shown. @param {Record<string, (event: KeyboardEvent) => unknown>} actions An action gives false to let the key through. */
export function listenForKeys(root, actions) {
  document.addEventListener("keydown", (event) => {
    const action = actions[chordOf(event)];
    if (!action || event.isComposing || root.parentElement?.closest("[hidden]")) return;
    if (action(event) !== false) event.preventDefault();
  });
}

/**
 * Alt with a digit presses one of the buttons.
 * @param {HTMLElement} choices
 */
export function keysForChoices(choices) {
  const press = (/** @type {number} */ place) => () => choices.querySelectorAll("button")[place]?.click();
  return Object.fromEntries(Array.from({ length: 9 }, (_, place) => [`Alt+Digit${place + 1}`, press(place)]));
}
