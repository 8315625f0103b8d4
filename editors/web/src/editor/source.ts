// The source pane's editor. It is loaded apart from the rest, which shows without waiting for it.

import type { Position, Range } from "../../../preview/wire";
import { type Connection, DOCUMENT } from "../connection";
import { onClick, part } from "../page";
import { protectActionMenu } from "./action-menu";
import { SELECT, START_RENAME, startClient } from "./client";
import { LANGUAGE, matchTheme, registerLanguage } from "./language";
import { editor, type IPosition, type IRange, KeyCode, KeyMod, Uri } from "./monaco";
import { Problems } from "./problems";

export interface SourceListener {
  edited(text: string): void;
  moved(): void;
  run(): void;
}

const OPTIONS: editor.IStandaloneEditorConstructionOptions = {
  ariaLabel: "Source. To leave it, press Escape and then Tab.",
  automaticLayout: true,
  fixedOverflowWidgets: true,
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
  inlayHints: { maximumLength: 80, padding: true },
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
    const { fontFamily, fontSize } = getComputedStyle(part("plain-source"));
    const font = { fontFamily, fontSize: parseFloat(fontSize) };
    part("editor").replaceChildren();
    this.editor = editor.create(part("editor"), { ...OPTIONS, ...font, model: this.model });
    startClient(connection, this.model, () => this.cursor());

    this.model.onDidChangeContent(({ isFlush }) => isFlush || listener.edited(this.model.getValue()));
    this.editor.onDidChangeCursorPosition(() => listener.moved());
    this.editor.addAction({
      id: "lanthorn.run",
      label: "Run Program",
      keybindings: [KeyMod.CtrlCmd | KeyCode.Enter],
      run: () => listener.run(),
    });
    editor.registerCommand(START_RENAME, (_, _uri, position: Position) => {
      this.moveTo(position);
      this.perform("editor.action.rename");
    });
    editor.registerCommand(SELECT, (_, _uri, range: Range) => {
      this.editor.setSelection(inMonaco(range));
      this.editor.revealRangeInCenterIfOutsideViewport(inMonaco(range));
      this.editor.focus();
    });
    onClick("format", () => this.perform("editor.action.formatDocument"));
    onClick("refactor", () => this.perform("editor.action.quickFix"));
    onClick("undo", () => this.perform("undo"));
    onClick("redo", () => this.perform("redo"));
    this.editor.onDidPaste(({ range }) => void this.indentPasted(range, connection));
    new Problems(this.editor);
    protectActionMenu(this.editor);
    this.letEscapeLeave();
    this.keepCursorInSight();
    // A hover that had the focus gives it to the editor as it closes, which would close the menu of fixes too.
    part("editor").addEventListener("mousedown", (event) => {
      if ((event.target as Element).closest(".monaco-hover .actions")) event.preventDefault();
    });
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

  moveTo({ line, character }: Position): void {
    this.editor.setPosition({ lineNumber: line + 1, column: character + 1 });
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

  /** Monaco's `formatOnPaste` would also lay out a whole program, which has no surroundings to fit. */
  private async indentPasted(pasted: IRange, connection: Connection): Promise<void> {
    const { model, version } = this;
    if (pasted.startLineNumber === pasted.endLineNumber) return;
    if (model.getValueInRange(pasted).trim() === model.getValue().trim()) return;
    const { tabSize, insertSpaces } = model.getOptions();
    const params = {
      textDocument: { uri: DOCUMENT },
      range: inLsp(pasted),
      options: { tabSize, insertSpaces },
    };
    const edits = (await connection
      .request("textDocument/rangeFormatting", params, new AbortController().signal)
      .catch(() => null)) as { range: Range; newText: string }[] | null;
    if (!edits?.length || this.version !== version) return;
    this.editor.pushUndoStop();
    this.editor.executeEdits(
      "paste",
      edits.map(({ range, newText }) => ({ range: inMonaco(range), text: newText })),
    );
    this.editor.pushUndoStop();
  }

  /** A narrower pane wraps more lines, which would push the cursor off the screen. */
  private keepCursorInSight(): void {
    let inSight: IPosition | undefined;
    // A frame later, since a resize itself scrolls before it is reported.
    const look = () =>
      requestAnimationFrame(() => {
        const cursor = this.editor.getPosition();
        const isShown = cursor && this.editor.getVisibleRanges().some((it) => it.containsPosition(cursor));
        inSight = isShown ? cursor : undefined;
      });
    this.editor.onDidScrollChange(look);
    this.editor.onDidChangeCursorPosition(look);
    this.editor.onDidLayoutChange(
      () => inSight && this.editor.revealPosition(inSight, editor.ScrollType.Immediate),
    );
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

function inLsp(range: IRange): Range {
  return {
    start: { line: range.startLineNumber - 1, character: range.startColumn - 1 },
    end: { line: range.endLineNumber - 1, character: range.endColumn - 1 },
  };
}

function inMonaco({ start, end }: Range): IRange {
  const [startLineNumber, endLineNumber] = [start.line + 1, end.line + 1];
  return { startLineNumber, startColumn: start.character + 1, endLineNumber, endColumn: end.character + 1 };
}
