// The bare version, for a frame in course notes. It shows its link's program, and never the reader's drafts.

import { EXAMPLES } from "./examples";
import { example } from "./library";
import { readLink } from "./link";
import { dismissNotice, onClick, part, report } from "./page";
import { Store } from "./storage";
import type { Workspace } from "./workspace";

export class Embed {
  // By link, as one page may hold several frames.
  private readonly edits = new Store("sessionStorage", "lanthorn/embed/");

  constructor(private readonly workspace: Workspace) {
    workspace.onEdit = () => {
      this.edits.set(location.hash, workspace.text);
      part("reset").hidden = false;
    };
    onClick("reset", async () => {
      this.edits.remove(location.hash);
      await this.followLink();
      workspace.focus();
    });
    // The link's own address is the author's program. A click takes the reader's changes along.
    part("whole").addEventListener("click", (event) => {
      event.preventDefault();
      workspace.address().then((address) => open(address, "_blank", "noopener"), report);
    });
  }

  start(): Promise<void> {
    return this.followLink();
  }

  async followLink(): Promise<void> {
    dismissNotice();
    const link = await readLink(location.hash).catch((error: unknown) => {
      report(error);
      return { text: "", choices: [{}] };
    });
    const edited = this.edits.get(location.hash);
    this.workspace.open(edited ?? (link ?? example(EXAMPLES[0].name)).text, link?.choices ?? [{}]);
    part("reset").hidden = edited === undefined;
    part("whole", HTMLAnchorElement).href = location.pathname + location.hash;
  }
}
