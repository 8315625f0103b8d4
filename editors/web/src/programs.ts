// Where programs come from and go to in the whole playground: the menu, links and files.

import { element } from "../../preview/dom";
import type { Choice } from "../../preview/stepper";
import { Address } from "./address";
import { DraftsDialog } from "./drafts-dialog";
import { EXAMPLES } from "./examples";
import { readProgram, save } from "./files";
import { BLANK, Library, type Program, programOf } from "./library";
import { readLink, writeLink } from "./link";
import { dismissNotice, notify, report } from "./notices";
import { button, onClick, onShortcut, part } from "./page";
import type { Workspace } from "./workspace";

const TIPS = {
  example: "",
  link: "This program came in a link: change it freely, and your copy is kept as a draft.",
  blank: "What you type is kept in your browser, as a draft.",
  draft: "This draft is kept in your browser as you type, and Share makes a link to it.",
};

export class Programs {
  private readonly library = new Library();
  private readonly drafts = this.library.drafts;
  private readonly address = new Address();
  private readonly menu = part("programs", HTMLSelectElement);
  private linked: (Program & { fragment: string }) | undefined;

  constructor(private readonly workspace: Workspace) {
    workspace.onEdit = () => this.edited();
    workspace.onChoose = () => this.address.follow(workspace.choices);
    this.menu.addEventListener("change", () => this.choose(this.menu.value));
    const file = part("file", HTMLInputElement);
    file.addEventListener("change", () => {
      if (file.files?.[0]) this.openFile(file.files[0]).catch(report);
      file.value = "";
    });
    onClick("open", () => file.click());
    onClick("save", () => this.save());
    onShortcut("s", () => this.save());
    onClick("delete", () => this.delete());
    onClick("share", (click) =>
      this.address.share(click, writeLink(workspace.link), "the program, the view and the step"),
    );
    new DraftsDialog(this.drafts, { open: (key) => this.choose(key), changed: (key) => this.changed(key) });
    addEventListener("storage", () => this.fillMenu());
    addEventListener("beforeunload", (event) => {
      if (!this.drafts.areAllStored) event.preventDefault();
    });
  }

  async start(): Promise<void> {
    if (!(await this.followLink())) this.show(this.library.lastShown(), this.address.choicesBeforeReload());
  }

  /** Returns whether the address holds a program. */
  async followLink(): Promise<boolean> {
    dismissNotice();
    const fragment = location.hash;
    const link = await readLink(fragment).catch(report);
    if (!link) return false;
    const { text, choices } = link;
    this.address.enter(fragment);
    // After Share and a reload, the user is still in their own draft.
    const last = this.library.lastShown();
    const linked = { key: "link", kind: "link", name: "shared program", text, fragment } as const;
    this.show(last.text === text ? last : (this.linked = linked), choices);
    if (choices[0]?.view) this.workspace.revealViews();
    return true;
  }

  private show(program: Program, choices?: Partial<Choice>[]): void {
    this.library.show(program);
    const suited = exampleOf(program)?.views.map((view) => ({ view })) ?? [{}];
    // Compare stays open, as the user left it.
    const second = this.workspace.choices
      .slice(suited.length)
      .map(({ view, strategy }) => ({ view, strategy }));
    this.workspace.open(program.text, choices ?? [...suited, ...second]);
    this.fillMenu();
  }

  private switchTo(program: Program): void {
    if (program === this.linked) this.address.enter(this.linked.fragment);
    else this.address.leave();
    dismissNotice();
    this.show(program);
  }

  private choose(key: string): void {
    const program = key === this.linked?.key ? this.linked : this.library.find(key);
    this.switchTo(program ?? this.library.current);
    if (program === BLANK) this.workspace.focus();
  }

  private edited(): void {
    const before = this.library.current;
    const wereAllStored = this.drafts.areAllStored;
    const conflict = this.library.edit(this.workspace.text);
    const { key, name } = this.library.current;
    if (key !== before.key || name !== before.name) this.fillMenu();
    if (conflict)
      notify("aside", `Another tab has ${conflict} this draft, so you are now in a copy: “${name}”.`);
    // A reload must bring back the edit, not the link.
    if (this.drafts.areAllStored) this.address.leave();
    else if (wereAllStored)
      notify(
        "alarm",
        "This browser's storage is full or turned off. Use Save or Share to keep your changes.",
      );
  }

  /** The draft was renamed, deleted or restored. */
  private changed(key: string): void {
    if (key === this.library.current.key && !this.drafts.kept.find(key)) this.switchTo(BLANK);
    else this.fillMenu();
  }

  private fillMenu(): void {
    const group = (label: string, programs: Pick<Program, "name" | "key">[]) => {
      const options = programs.map(({ name, key }) => new Option(name, key));
      return options.length > 0 ? [element("optgroup", "", { label }, ...options)] : [];
    };
    const { current, examples } = this.library;
    const drafts = this.drafts.kept.all();
    // Another tab may have deleted it.
    if (current.kind === "draft" && !drafts.some(({ key }) => key === current.key)) drafts.unshift(current);
    this.menu.replaceChildren(
      new Option("New program", BLANK.key),
      ...group("From a link", this.linked ? [this.linked] : []),
      ...group("Examples", examples),
      ...group("Your drafts", drafts),
    );
    this.menu.value = current.key;
    part("delete", HTMLButtonElement).disabled = current.kind !== "draft";
    part("tip").textContent = exampleOf(current)?.tip ?? TIPS[current.kind];
  }

  private async openFile(file: File): Promise<void> {
    const { name, text } = await readProgram(file);
    this.switchTo(programOf(this.drafts.create(text, name)));
    this.workspace.focus();
  }

  private nameOnShow(): string {
    const { key, name } = this.library.current;
    return this.drafts.kept.find(key)?.name ?? name;
  }

  private save(): void {
    save({ name: this.nameOnShow(), text: this.workspace.text });
  }

  private delete(): void {
    const [{ key }, name] = [this.library.current, this.nameOnShow()];
    this.drafts.delete(key);
    // Not to another draft, which a second click would delete as well.
    this.switchTo(BLANK);
    const undo = button("Undo", () => {
      const restored = this.drafts.restore(key);
      if (restored) this.switchTo(programOf(restored));
      this.menu.focus();
    });
    notify("news", `Deleted “${name}”. It can be restored under Drafts.`, undo);
    undo.focus();
  }
}

function exampleOf({ kind, name }: Program) {
  return kind === "example" ? EXAMPLES.find((example) => example.name === name) : undefined;
}
