// @ts-check
// Try the template on a filled scan.
import { label } from "../labels.js";
import { button, failure, make, say } from "../page.js";
import { askForJson } from "../server_host.js";

/** @typedef {{ error: string | null; values: Record<string, string>; unsure: string[] }} Row */

/** @param {Blob} file @returns {Promise<string>} */
function inBase64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(",")[1] ?? "");
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

/** @param {Row} row */
function tableOf({ error, values, unsure }) {
  const rows = [...new Set([...Object.keys(values), ...unsure])].map((name) => {
    const value = make("td", { lang: "hi", class: unsure.includes(name) ? "doubtful" : "" }, values[name] ?? "");
    return make("tr", {}, make("th", {}, name), value);
  });
  return make("div", {}, make("p", { class: "misfit" }, error ?? ""), make("table", { class: "trial" }, ...rows));
}

/** @param {import("./template_file.js").TemplateFile} file */
export function trial(file) {
  const picker = make("input", { id: "scan", type: "file", accept: "image/*,.pdf", hidden: "" });
  const results = make("div");
  /** @type {{ name: string; content: string }} */
  let scan;

  async function run() {
    await file.save();
    if (!file.isSaved) return;
    say(label("reading", scan.name));
    const { rows } = await askForJson("trial", scan);
    results.replaceChildren(...rows.map(tableOf));
    again.hidden = false;
    say(label("read", scan.name));
  }

  async function take() {
    const [chosen] = picker.files ?? [];
    if (!chosen) return;
    scan = { name: chosen.name, content: await inBase64(chosen) };
    picker.value = "";
    await run();
  }

  const again = button("again", () => run().catch(failure));
  again.hidden = true;
  picker.onchange = () => take().catch(failure);
  return make(
    "div",
    {},
    make(
      "div",
      { class: "row" },
      button("tryScan", () => picker.click()),
      again,
    ),
    picker,
    results,
  );
}
