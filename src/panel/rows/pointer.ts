// Tells which stretch of a text the user has selected, clicked or stepped to.

import { type Pointed, wordsIn } from '../../entries/pointing';

function textNodesIn(element: Element): Text[] {
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  const nodes: Text[] = [];
  while (walker.nextNode()) nodes.push(walker.currentNode as Text);
  return nodes;
}

function rangeOver(nodes: Text[], start: number, end: number): Range {
  const range = new Range();
  let passed = 0;
  for (const node of nodes) {
    if (start >= passed && start < passed + node.length) range.setStart(node, start - passed);
    if (end > passed && end <= passed + node.length) range.setEnd(node, end - passed);
    passed += node.length;
  }
  return range;
}

/** Chromium keeps a shadow root's selection on the root, and Firefox on the document. */
function selectionAround(element: Element): Selection | null {
  const root: Node & { getSelection?: () => Selection | null } = element.getRootNode();
  return root.getSelection?.() ?? getSelection();
}

function selectedIn(element: Element, text: string): Pointed | undefined {
  const selection = selectionAround(element);
  const range = selection?.rangeCount ? selection.getRangeAt(0) : undefined;
  if (!range || range.collapsed || !element.contains(range.commonAncestorContainer)) return undefined;
  const before = new Range();
  before.setStart(element, 0);
  before.setEnd(range.startContainer, range.startOffset);
  const selected = range.toString();
  const start = before.toString().length + selected.length - selected.trimStart().length;
  return selected.trim() ? { text, start, end: start + selected.trim().length } : undefined;
}

/** Log text that can be pointed at stands in an element with this attribute. */
export function pointedBy({ target, clientX, clientY }: MouseEvent): Pointed | undefined {
  const element = target instanceof Element ? target.closest('[data-words]') : null;
  if (!element) return undefined;
  const [text, nodes] = [element.textContent, textNodesIn(element)];
  if (getSelection()?.toString()) return selectedIn(element, text);
  const isUnder = ({ left, right, top, bottom }: DOMRect): boolean =>
    clientX >= left && clientX <= right && clientY >= top - 4 && clientY <= bottom + 4;
  const word = wordsIn(text).find(({ start, end }) => [...rangeOver(nodes, start, end).getClientRects()].some(isUnder));
  return word && { text, ...word };
}

/** The word after or before the one that is pointed at. Past either end it goes round. */
export function steppedTo(text: string, from: Pointed | undefined, step: 1 | -1): Pointed | undefined {
  const words = wordsIn(text);
  const at = from?.text === text ? words.findIndex(({ end }) => end > from.start) : Math.min(0, -step);
  const word = words.at((at + step) % words.length);
  return word && { text, ...word };
}
