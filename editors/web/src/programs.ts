// Where programs come from and go to in the whole playground: the menu, links and files.

import { element } from "../../preview/dom";
import type { Choice } from "../../preview/stepper";
import { EXAMPLES } from "./examples";
import { Library, type Program } from "./library";
import { MOST_BYTES, readLink, tooLarge } from "./link";
import { dismissNotice, notify, onClick, part, report } from "./page";
import type { Workspace } from "./workspace";

const NEW = "new";
const TIPS = {
  example: "",
  link: "This program came in a link: change it freely, and your copy is kept as a draft.",
  draft: "This draft is kept in your browser as you type, and Share makes a link to it.",
};

export class Programs {
  private readonly library = new Library();
  private readonly menu = part("programs", HTMLSelectElement);
  private linked: (Program & { fragment: string }) | undefined;

  constructor(private readonly workspace: Workspace) {
    workspace.onEdit = () => this.edited();
    this.menu.addEventListener("change", () => this.choose(this.menu.value));
    const file = part("file", HTMLInputElement);
    file.addEventListener("change", () => {
      if (file.files?.[0]) this.openFile(file.files[0]).catch(report);
      file.value = "";
    });
    onClick("open", () => file.click());
    onClick("save", () => this.save());
    onClick("delete", () => this.delete());
    onClick("share", () => this.share().catch(report));
    addEventListener("storage", () => this.fillMenu());
    addEventListener("beforeunload", (event) => {
      if (this.library.unstored.size > 0) event.preventDefault();
    });
    addEventListener("keydown", (event) => {
      if (event.key !== "s" || !(event.ctrlKey || event.metaKey) || event.altKey) return;
      event.preventDefault();
      this.save();
    });
  }

  async start(): Promise<void> {
    if (!(await this.followLink())) this.show(this.library.lastShown());
  }

  /** Returns whether the address holds a program. */
  async followLink(): Promise<boolean> {
    dismissNotice();
    const link = await readLink(location.hash).catch(report);
    if (!link) return false;
    const { text, choices } = link;
    // After Share and a reload, the user is still in their own draft.
    const last = this.library.lastShown();
    const linked = {
      key: "link",
      kind: "link",
      name: "shared program",
      text,
      fragment: location.hash,
    } as const;
    this.show(last.text === text ? last : (this.linked = linked), choices);
    return true;
  }

  private show(program: Program, choices?: Partial<Choice>[]): void {
    const example = EXAMPLES.find(({ name }) => program.kind === "example" && name === program.name);
    this.library.show(program);
    this.workspace.open(program.text, choices ?? example?.views.map((view) => ({ view })) ?? [{}]);
    part("tip").textContent = example?.tip ?? TIPS[program.kind];
    this.fillMenu();
  }

  private switchTo(program: Program): void {
    leaveLink();
    if (program === this.linked) history.replaceState(null, "", this.linked.fragment);
    dismissNotice();
    this.show(program);
  }

  private choose(key: string): void {
    if (key === NEW) {
      const empty = this.library.drafts().find(({ text }) => text === "");
      this.switchTo(empty ?? this.library.create("untitled", ""));
    } else this.switchTo(this.library.find(key) ?? this.linked ?? this.library.current);
  }

  private edited(): void {
    const { current, unstored } = this.library;
    const wereAllStored = unstored.size === 0;
    this.library.edit(this.workspace.text);
    if (this.library.current.key !== current.key) this.fillMenu();
    // A reload must bring back the edit, not the link.
    if (unstored.size === 0) leaveLink();
    else if (wereAllStored) {
      notify(
        "problem",
        "This browser's storage is full or turned off. Use Save or Share to keep your changes.",
      );
    }
  }

  private fillMenu(): void {
    const group = (label: string, programs: Program[]) => {
      const options = programs.map(({ name, key }) => new Option(name, key));
      return options.length > 0 ? [element("optgroup", "", { label }, ...options)] : [];
    };
    const { current, examples } = this.library;
    const drafts = this.library.drafts();
    // Another tab may have deleted it. The next edit stores it again.
    if (current.kind === "draft" && !drafts.some(({ key }) => key === current.key)) drafts.unshift(current);
    this.menu.replaceChildren(
      ...group("From a link", this.linked ? [this.linked] : []),
      ...group("Examples", examples),
      ...group("Your drafts", drafts),
      new Option("New program", NEW),
    );
    this.menu.value = current.key;
    part("delete").hidden = current.kind !== "draft";
  }

  private async openFile(file: File): Promise<void> {
    if (file.size > MOST_BYTES) throw tooLarge(file.name);
    const bytes = await file.arrayBuffer();
    let text;
    try {
      text = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    } catch {
      throw new Error(`${file.name} is not UTF-8 text.`);
    }
    this.switchTo(this.library.create(file.name.replace(/(?<=.)\.lanthorn$/, ""), text));
    this.workspace.focus();
  }

  private save(): void {
    const href = URL.createObjectURL(new Blob([this.workspace.text], { type: "application/octet-stream" }));
    const download = `${this.library.current.name.replaceAll(" ", "-")}.lanthorn`;
    element("a", "", { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  private delete(): void {
    const draft = this.library.current;
    this.library.remove(draft);
    this.switchTo(this.library.drafts()[0] ?? this.library.lastShown());
    const undo = element("button", "", {}, "Undo");
    undo.addEventListener("click", () => this.switchTo(this.library.keep(draft)));
    notify("news", `Deleted “${draft.name}”.`, undo);
    undo.focus();
  }

  private async share(): Promise<void> {
    const address = await this.workspace.address();
    history.replaceState(null, "", address);
    try {
      await navigator.clipboard.writeText(address);
      notify("news", "Link copied. It holds the program, the view and the step.");
    } catch {
      const field = element("input", "", { readonly: "", value: address, "aria-label": "Link" });
      notify("news", "Copy this link:", field);
      field.focus();
      field.select();
    }
  }
}

function leaveLink(): void {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}
