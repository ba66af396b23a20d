// The line profile as a gutter: how often each line ran, on a bar as long as its share of the cycles.

import type { Extension } from "@codemirror/state";
import { gutter, GutterMarker } from "@codemirror/view";
import type { LineProfile } from "../api/types";
import { element } from "../ui/dom";
import { compact, counted } from "../ui/format";

class CountMarker extends GutterMarker {
  constructor(
    private readonly profile: LineProfile,
    private readonly heat: number,
  ) {
    super();
  }

  override toDOM(): Node {
    const { count, cycles } = this.profile;
    const title =
      count === 0
        ? "Never ran"
        : `Ran ${counted(count, "time")}, taking ${counted(cycles, "cycle")}`;
    const bar = element(
      "div",
      { class: count === 0 ? "count never" : "count", title },
      `${compact(count)}×`,
    );
    bar.style.setProperty("--heat", `${Math.round(this.heat * 100)}%`);
    return bar;
  }
}

export function profileGutter(lines: LineProfile[]): Extension {
  if (lines.length === 0) return [];
  const hottest = lines.reduce((most, line) => Math.max(most, line.cycles), 1);
  const markers = new Map(
    lines.map((line) => [line.line, new CountMarker(line, line.cycles / hottest)]),
  );
  return gutter({
    class: "profile-gutter",
    lineMarker: (view, line) => markers.get(view.state.doc.lineAt(line.from).number) ?? null,
  });
}
