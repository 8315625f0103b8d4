// The bare version, for a frame in course notes. It shows its link's program, and never the reader's drafts.

import { EXAMPLES } from "./examples";
import { example } from "./library";
import { addressOf, readLink, writeLink } from "./link";
import { dismissNotice, report } from "./notices";
import { onClick, part } from "./page";
import { Store } from "./storage";
import type { Workspace } from "./workspace";

export class Embed {
  // By link, as one page may hold several frames.
  private readonly edits = new Store("sessionStorage", "lanthorn/embed/");
  private writing: Promise<string> | undefined;

  constructor(private readonly workspace: Workspace) {
    workspace.onEdit = () => {
      this.edits.set(location.hash, workspace.text);
      part("reset").hidden = false;
      this.pointLink();
    };
    onClick("reset", async () => {
      this.edits.remove(location.hash);
      await this.followLink();
      workspace.focus();
    });
    workspace.onChoose = () => this.pointLink();
    part("reset").before(part("pane-switch"));
  }

  start(): Promise<void> {
    return this.followLink();
  }

  async followLink(): Promise<void> {
    dismissNotice();
    const link = await readLink(location.hash).catch((error: unknown) => {
      report(error);
      return { text: "", choices: [{ view: undefined }] };
    });
    const edited = this.edits.get(location.hash);
    this.workspace.open(edited ?? (link ?? example(EXAMPLES[0].name)).text, link?.choices ?? [{}]);
    part("reset").hidden = edited === undefined;
    if (link?.choices[0]?.view) this.workspace.revealViews();
  }

  /** It takes the reader's changes along. Safari would block a window that a click opens only after a wait. */
  private pointLink(): void {
    const writing = (this.writing = writeLink(this.workspace.link).catch(() => location.hash));
    void writing.then((fragment) => {
      if (writing === this.writing) part("whole", HTMLAnchorElement).href = addressOf(fragment);
    });
  }
}
