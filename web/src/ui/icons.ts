// Line icons on a 16-unit grid.

import { svgElement } from "./dom";

const PATHS = {
  run: "M4.5 2.8v10.4L13 8z",
  stop: "M4 4h8v8H4z",
  step: "M2 13h4V9h4V5h4",
  first: "M4 3v10M12 3.5 7.5 8l4.5 4.5",
  last: "M12 3v10M4 3.5 8.5 8 4 12.5",
  back: "M10 3.5 5.5 8l4.5 4.5",
  next: "M6 3.5 10.5 8 6 12.5",
  over: "M2 9a6 5.5 0 0 1 11.5-1.5M14 4v4h-4M8 12.5v.01",
  out: "M8 10V2M4.5 5.5 8 2l3.5 3.5M8 13.5v.01",
  forward: "M3 3.5 7.5 8 3 12.5M12 6.5a1.5 1.5 0 1 0 .01 0",
  backward: "M13 3.5 8.5 8l4.5 4.5M4 6.5a1.5 1.5 0 1 0 .01 0",
  close: "M4 4l8 8M12 4l-8 8",
  link: "M6.5 9.5l3-3M7 4.5l1-1a3.1 3.1 0 0 1 4.5 4.5l-1 1M9 11.5l-1 1A3.1 3.1 0 0 1 3.5 8l1-1",
  terminal: "M2.5 4l4 4-4 4M8.5 12.5h5",
  check: "M3 8.5l3.5 3.5L13 4.5",
  reset: "M3 3v3.5h3.5M3.3 6.3A5 5 0 1 1 3.2 9.5",
  open: "M9 3h4v4M13 3 7.5 8.5M11.5 10v3H3V4.5h3",
  theme: "M13.5 9.7A6 6 0 1 1 6.3 2.5a5.6 5.6 0 0 0 7.2 7.2z",
};

export type IconName = keyof typeof PATHS;

export function icon(name: IconName): SVGElement {
  const attributes = { class: `icon icon-${name}`, viewBox: "0 0 16 16", "aria-hidden": "true" };
  return svgElement("svg", attributes, svgElement("path", { d: PATHS[name] }));
}
