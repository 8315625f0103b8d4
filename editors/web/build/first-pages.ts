// Asks the bundled server for its views and the first example's preview, which show while Python loads.

import { END, type Page, viewsIn } from "../../preview/wire";
import { nodeThreads } from "../../pyodide/src/node";
import { BundledServer, type Message } from "../../pyodide/src/server";

export { EXAMPLES } from "../src/examples";

const WIDTHS = [36, 44, 56, 68, 80];

export async function firstPages(
  bundle: string,
  text: string,
): Promise<{ views: typeof VIEWS; pages: typeof FIRST_PAGES }> {
  let settle: (answer: Pick<Message, "result" | "error">) => void;
  const server = new BundledServer(nodeThreads(bundle), {
    message: (message) => message.method ?? settle(message),
    failed: (message) => settle({ error: { code: 0, message } }),
  });
  let id = 0;
  const ask = (method: string, params: object) =>
    new Promise((resolve, reject) => {
      settle = ({ result, error }) => (error ? reject(new Error(error.message)) : resolve(result));
      server.send({ jsonrpc: "2.0", id: ++id, method, params });
    });
  try {
    const views = viewsIn(await ask("initialize", { capabilities: {} }));
    const textDocument = { uri: "lanthorn:/first.lanthorn", languageId: "lanthorn", version: 1, text };
    server.send({ jsonrpc: "2.0", method: "textDocument/didOpen", params: { textDocument } });
    const pages = [];
    for (const width of WIDTHS) {
      const params = { textDocument: { uri: textDocument.uri }, view: "passing", step: END, width };
      const page = (await ask("lanthorn/expand", params)) as Page;
      const { label } = (await ask("lanthorn/stepValue", params)) as { label: string };
      pages.push({ width, page, value: label });
    }
    return { views, pages };
  } finally {
    server.dispose();
  }
}
