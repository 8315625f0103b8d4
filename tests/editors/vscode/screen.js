// Reads what a text editor has drawn. Each function on `window.readEditor` takes the editor's element first.
{
  const textOf = (span) => span.textContent.replaceAll("\u00a0", " ");

  // The lines on screen, top to bottom, each as the spans that VS Code styles apart, less inlay hints.
  const lines = (editor) =>
    [...(editor.querySelector(".view-lines")?.children ?? [])]
      .sort((a, b) => a.offsetTop - b.offsetTop)
      .map((line) => [...line.querySelectorAll("span > span:not([class*=dyn-rule])")]);

  const letters = (spans) =>
    spans.flatMap((span) =>
      textOf(span)
        .split("")
        .map((letter, at) => {
          const range = document.createRange();
          range.setStart(span.firstChild, at);
          range.setEnd(span.firstChild, at + 1);
          const box = range.getBoundingClientRect();
          return { letter, x: box.left + 2, y: box.top + box.height / 2 };
        }),
    );

  const decorations = (parent) => [...(parent?.querySelectorAll("[class*=TextEditorDecoration]") ?? [])];

  window.readEditor = {
    pieces: (editor) =>
      lines(editor).map((line) =>
        line.map((span) => ({ text: textOf(span), colour: getComputedStyle(span).color })),
      ),

    point(editor, text, skip) {
      const line = lines(editor).find((spans) => spans.map(textOf).join("").includes(text));
      return line && letters(line)[line.map(textOf).join("").indexOf(text) + skip];
    },

    // Each run of text whose background is the given theme colour.
    marked(editor, colour) {
      const probe = editor.appendChild(document.createElement("div"));
      probe.style.backgroundColor = `var(--vscode-${colour.replace(".", "-")})`;
      const wanted = getComputedStyle(probe).backgroundColor;
      probe.remove();
      const all = letters(lines(editor).flat());
      return decorations(editor.querySelector(".view-overlays"))
        .filter((mark) => getComputedStyle(mark).backgroundColor === wanted)
        .map((mark) => mark.getBoundingClientRect())
        .sort((a, b) => a.top - b.top || a.left - b.left)
        .map((box) => all.filter(({ x, y }) => box.left < x && x < box.right && box.top < y && y < box.bottom))
        .map((run) => run.map(({ letter }) => letter).join(""));
    },
  };
}
