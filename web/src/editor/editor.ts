// The code editor: CodeMirror, with diagnostics, breakpoints, a profile and the line being run.

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import {
  defaultKeymap,
  history,
  historyKeymap,
  indentWithTab,
  isolateHistory,
} from "@codemirror/commands";
import { bracketMatching, indentOnInput, indentUnit } from "@codemirror/language";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { Annotation, Compartment, Transaction } from "@codemirror/state";
import { Decoration, EditorView, highlightSpecialChars, keymap } from "@codemirror/view";
import type { Diagnostic, LineProfile } from "../api/types";
import { element } from "../ui/dom";
import type { Language } from "../workbench/program";
import { breakpointLines, clearBreakpoints, numbersWithBreakpoints } from "./breakpoints";
import { underlines } from "./diagnostics";
import { profileGutter } from "./profile";
import { syntaxOf } from "./syntax";

/** Tells a loaded program from the user's own typing. */
const loading = Annotation.define<boolean>();

export interface LineMark {
  line: number;
  kind: "current" | "fault";
}

export class Editor {
  readonly element = element("div", "editor");
  private readonly view: EditorView;
  private readonly syntax = new Compartment();
  private readonly profile = new Compartment();
  private readonly mark = new Compartment();
  private hasProfile = false;
  private hasMark = false;

  constructor(root: ShadowRoot, onEdit: () => void) {
    this.view = new EditorView({
      root,
      parent: this.element,
      extensions: [
        this.profile.of([]),
        numbersWithBreakpoints,
        this.syntax.of([]),
        this.mark.of([]),
        history(),
        highlightSpecialChars(),
        indentUnit.of("    "),
        indentOnInput(),
        bracketMatching(),
        closeBrackets(),
        keymap.of([
          ...closeBracketsKeymap,
          ...defaultKeymap,
          ...historyKeymap,
          ...searchKeymap,
          ...lintKeymap,
          indentWithTab,
        ]),
        EditorView.contentAttributes.of({
          "aria-label": "Program. Press Escape, then Tab, to leave the editor.",
          tabindex: "0",
        }),
        EditorView.updateListener.of(({ docChanged, transactions }) => {
          if (docChanged && !transactions.some((change) => change.annotation(loading))) onEdit();
        }),
      ],
    });
  }

  get source(): string {
    return this.view.state.doc.toString();
  }

  get breakpoints(): number[] {
    return breakpointLines(this.view.state);
  }

  /** Undo brings back the text that this replaces. */
  load(source: string, language: Language): void {
    const { length } = this.view.state.doc;
    this.view.dispatch({
      changes: { from: 0, to: length, insert: source },
      selection: { anchor: 0 },
      effects: [clearBreakpoints, this.syntax.reconfigure(syntaxOf(language))],
      annotations: [
        loading.of(true),
        isolateHistory.of("full"),
        Transaction.addToHistory.of(length > 0),
      ],
    });
    this.view.scrollDOM.scrollTo(0, 0);
    this.showDiagnostics([]);
  }

  setLanguage(language: Language): void {
    this.view.dispatch({ effects: this.syntax.reconfigure(syntaxOf(language)) });
  }

  showDiagnostics(diagnostics: Diagnostic[]): void {
    this.view.dispatch(
      setDiagnostics(this.view.state, underlines(this.view.state.doc, diagnostics)),
    );
  }

  showProfile(lines: LineProfile[]): void {
    if (lines.length === 0 && !this.hasProfile) return;
    this.hasProfile = lines.length > 0;
    this.view.dispatch({ effects: this.profile.reconfigure(profileGutter(lines)) });
  }

  markLine(mark: LineMark | null): void {
    if (!mark && !this.hasMark) return;
    const { doc } = this.view.state;
    const start =
      mark && mark.line >= 1 && mark.line <= doc.lines ? doc.line(mark.line).from : null;
    const marks =
      mark && start !== null ? [Decoration.line({ class: `${mark.kind}-line` }).range(start)] : [];
    this.hasMark = marks.length > 0;
    this.view.dispatch({
      effects: this.mark.reconfigure(EditorView.decorations.of(Decoration.set(marks))),
    });
    if (start !== null) this.reveal(start);
  }

  goToLine(line: number): void {
    const { doc } = this.view.state;
    this.view.dispatch({
      selection: { anchor: doc.line(Math.min(line, doc.lines)).to },
      scrollIntoView: true,
    });
    this.focus();
  }

  focus(): void {
    this.view.focus();
  }

  // CodeMirror's own scrolling would move the page too, and the step buttons from under the pointer.
  private reveal(position: number): void {
    this.view.requestMeasure({
      key: this,
      read: (view) => ({
        line: view.lineBlockAt(Math.min(position, view.state.doc.length)),
        height: view.scrollDOM.clientHeight,
      }),
      write: ({ line, height }, { scrollDOM }) => {
        const top = line.top - scrollDOM.scrollTop;
        if (top < 0 || top > height - 3 * line.height) scrollDOM.scrollTop = line.top - height / 2;
      },
    });
  }
}
