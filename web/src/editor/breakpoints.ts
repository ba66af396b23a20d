// Breakpoints: set with a click on a line's number or with F9, and carried along by edits.

import {
  RangeSet,
  StateEffect,
  StateField,
  type EditorState,
  type Extension,
} from "@codemirror/state";
import {
  GutterMarker,
  gutterLineClass,
  keymap,
  lineNumbers,
  type EditorView,
} from "@codemirror/view";

class BreakpointMarker extends GutterMarker {
  override elementClass = "breakpoint";
}

const marker = new BreakpointMarker();
const setBreakpoints = StateEffect.define<number[]>();

const field = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty as RangeSet<GutterMarker>,
  update(markers, { changes, effects, docChanged, newDoc }) {
    let lines = effects.find((effect) => effect.is(setBreakpoints))?.value;
    if (!lines && !docChanged) return markers;
    // A marker only shows at the very start of a line, which an edit may have moved it from.
    lines ??= positionsOf(markers).map(
      (position) => newDoc.lineAt(changes.mapPos(position, 1)).number,
    );
    return RangeSet.of(
      Array.from(new Set(lines), (line) => marker.range(newDoc.line(line).from)),
      true,
    );
  },
  provide: (self) => gutterLineClass.from(self),
});

function positionsOf(markers: RangeSet<GutterMarker>): number[] {
  const positions = [];
  for (const cursor = markers.iter(); cursor.value; cursor.next()) positions.push(cursor.from);
  return positions;
}

export function breakpointLines(state: EditorState): number[] {
  return positionsOf(state.field(field)).map((position) => state.doc.lineAt(position).number);
}

function toggle(view: EditorView, position: number): boolean {
  const line = view.state.doc.lineAt(position).number;
  const lines = breakpointLines(view.state);
  view.dispatch({
    effects: setBreakpoints.of(
      lines.includes(line) ? lines.filter((other) => other !== line) : [...lines, line],
    ),
  });
  return true;
}

export const clearBreakpoints = setBreakpoints.of([]);

export const numbersWithBreakpoints: Extension = [
  field,
  lineNumbers({ domEventHandlers: { mousedown: (view, line) => toggle(view, line.from) } }),
  keymap.of([{ key: "F9", run: (view) => toggle(view, view.state.selection.main.head) }]),
];
