// The source pane's editor. It is loaded apart from the rest, which shows without waiting for it.

import type { Position, Range } from "../../../preview/wire";
import { type Connection, DOCUMENT } from "../connection";
import { onClick, part } from "../page";
import { START_RENAME, startClient } from "./client";
import { LANGUAGE, matchTheme, registerLanguage } from "./language";
import { editor, type IRange, KeyCode, KeyMod, MarkerSeverity, Uri } from "./monaco";

export interface SourceListener {
  edited(text: string): void;
  moved(): void;
  run(): void;
}

const OPTIONS: editor.IStandaloneEditorConstructionOptions = {
  ariaLabel: "Source. To leave it, press Escape and then Tab.",
  automaticLayout: true,
  fixedOverflowWidgets: true,
  fontSize: 14,
  lineHeight: 1.45,
  lineNumbersMinChars: 3,
  lineDecorationsWidth: 12,
  folding: false,
  minimap: { enabled: false },
  overviewRulerBorder: false,
  hideCursorInOverviewRuler: true,
  padding: { top: 6, bottom: 6 },
  scrollBeyondLastLine: false,
  scrollbar: { alwaysConsumeMouseWheel: false, useShadows: false, verticalScrollbarSize: 10 },
  stickyScroll: { enabled: false },
  guides: { indentation: false },
  wordWrap: "on",
  // Not between a function and its arguments.
  wordWrapBreakBeforeCharacters: "",
  wordWrapBreakAfterCharacters: " \t,",
  hover: { delay: 600 },
  wrappingIndent: "deepIndent",
  inlayHints: { maximumLength: 80, padding: true, fontSize: 13 },
  "semanticHighlighting.enabled": true,
  unicodeHighlight: { ambiguousCharacters: false },
  unusualLineTerminators: "off",
  links: false,
  colorDecorators: false,
  formatOnType: true,
  wordBasedSuggestions: "off",
  // Tab accepts a suggestion. Enter is always a new line, even after `n` with `next` in scope.
  acceptSuggestionOnEnter: "off",
};

export class Source {
  private readonly model: editor.ITextModel;
  private readonly editor: editor.IStandaloneCodeEditor;
  private readonly marks = new Map<string, editor.IEditorDecorationsCollection>();

  constructor(text: string, connection: Connection, listener: SourceListener) {
    self.MonacoEnvironment = {
      getWorker: () => new Worker(new URL("editor-worker.js", import.meta.url), { type: "module" }),
    };
    registerLanguage();
    matchTheme();
    document.addEventListener("themechange", matchTheme);
    this.model = editor.createModel(text, LANGUAGE, Uri.parse(DOCUMENT));
    const bracketColorizationOptions = { enabled: false, independentColorPoolPerBracketType: false };
    this.model.updateOptions({ tabSize: 2, indentSize: 2, insertSpaces: true, bracketColorizationOptions });
    const fontFamily = getComputedStyle(part("plain-source")).fontFamily;
    part("editor").replaceChildren();
    this.editor = editor.create(part("editor"), { ...OPTIONS, fontFamily, model: this.model });
    startClient(connection, this.model);

    this.model.onDidChangeContent(({ isFlush }) => isFlush || listener.edited(this.model.getValue()));
    this.editor.onDidChangeCursorPosition(() => listener.moved());
    this.editor.addAction({
      id: "lanthorn.run",
      label: "Run Program",
      keybindings: [KeyMod.CtrlCmd | KeyCode.Enter],
      run: () => listener.run(),
    });
    editor.registerCommand(START_RENAME, (_, _uri, { line, character }: Position) => {
      this.editor.setPosition({ lineNumber: line + 1, column: character + 1 });
      this.perform("editor.action.rename");
    });
    onClick("format", () => this.perform("editor.action.formatDocument"));
    onClick("refactor", () => this.perform("editor.action.quickFix"));
    onClick("problems", () => this.perform("editor.action.marker.next"));
    editor.onDidChangeMarkers(() => countProblems());
    this.letEscapeLeave();
  }

  get version(): number {
    return this.model.getVersionId();
  }

  /** Shows another program. That is no edit, and cannot be undone. */
  replace(text: string): void {
    editor.removeAllMarkers("lsp");
    this.model.setValue(text);
    this.editor.setScrollTop(0);
  }

  focus(): void {
    this.editor.focus();
  }

  cursor(): Position | undefined {
    const position = this.editor.getPosition();
    return position ? { line: position.lineNumber - 1, character: position.column - 1 } : undefined;
  }

  /** Replaces the marks of this CSS class. */
  mark(className: string, ranges: Range[], reveal = false): void {
    const marks = this.marks.get(className) ?? this.editor.createDecorationsCollection();
    this.marks.set(className, marks);
    marks.set(ranges.map((range) => ({ range: inMonaco(range), options: { className } })));
    if (reveal && ranges[0]) this.editor.revealRangeNearTopIfOutsideViewport(inMonaco(ranges[0]));
  }

  private perform(action: string): void {
    this.editor.focus();
    this.editor.trigger("toolbar", action, undefined);
  }

  /** Tab indents, so someone with no mouse needs another way out. */
  private letEscapeLeave(): void {
    const setTabLeaves = (tabFocusMode: boolean) => this.editor.updateOptions({ tabFocusMode });
    // Also on the way in, so that Tab passes through until something is typed or clicked.
    setTabLeaves(true);
    this.editor.onDidBlurEditorWidget(() => setTabLeaves(true));
    this.editor.onMouseDown(() => setTabLeaves(false));
    this.editor.onKeyDown(({ keyCode }) => {
      if (keyCode !== KeyCode.Tab && keyCode !== KeyCode.Shift) setTabLeaves(keyCode === KeyCode.Escape);
    });
  }
}

function inMonaco({ start, end }: Range): IRange {
  const [startLineNumber, endLineNumber] = [start.line + 1, end.line + 1];
  return { startLineNumber, startColumn: start.character + 1, endLineNumber, endColumn: end.character + 1 };
}

function countProblems(): void {
  const markers = editor.getModelMarkers({});
  const counts = Object.entries({ error: MarkerSeverity.Error, warning: MarkerSeverity.Warning })
    .map(([word, severity]) => ({ word, count: markers.filter((it) => it.severity === severity).length }))
    .filter(({ count }) => count > 0);
  const button = part("problems");
  button.hidden = counts.length === 0;
  button.dataset.worst = counts[0]?.word;
  button.textContent = counts.map(({ word, count }) => `${count} ${word}${count > 1 ? "s" : ""}`).join(", ");
}
