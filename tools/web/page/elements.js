// The parts of index.html that scripts change.

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 * @returns {Kind}
 */
function find(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no #${id}`);
  return element;
}

export const canvas = find("terraswarm", HTMLCanvasElement);
export const picker = find("picker", HTMLInputElement);
export const textAgent = find("egui_text_agent", HTMLInputElement);
export const status = find("status", HTMLOutputElement);
export const cover = find("cover", HTMLElement);
export const message = find("message", HTMLParagraphElement);
export const progress = find("progress", HTMLProgressElement);
export const choices = find("choices", HTMLDivElement);
export const cause = find("cause", HTMLParagraphElement);
