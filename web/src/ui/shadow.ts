// Components live in shadow roots. That keeps them apart from a host page's styles, and lets them
// and CodeMirror use constructed style sheets, which a strict Content-Security-Policy allows.

/** styles/components.css, put here by build.js. */
declare const COMPONENT_STYLES: string;

const sheet = new CSSStyleSheet();
sheet.replaceSync(COMPONENT_STYLES);

export function styledRoot(host: HTMLElement): ShadowRoot {
  const root = host.attachShadow({ mode: "open" });
  root.adoptedStyleSheets = [sheet];
  return root;
}
