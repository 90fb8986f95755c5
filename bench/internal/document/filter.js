// The filter of the tables that have a row for each instance. Its state is kept in the address,
// as in #each?verdict=coverable&only=0-4,7, so that Back and bookmarks work.
{
  const form = document.getElementById("filter");
  const fields = ["text", "family", "verdict", "tool", "outcome", "only"];

  // Each row is read once: its instance, its own words, and its runs.
  const tables = Array.from(document.querySelectorAll("#each table"), table => ({
    count: table.closest("article, details").querySelector("output"),
    rows: Array.from(table.tBodies[0].rows, row => {
      const position = Number(row.querySelector("[data-instance]").dataset.instance);
      const instance = instances[position];
      const plain = Array.from(row.querySelectorAll("td:not([data-tool])"), cell => cell.textContent);
      const runs = Array.from(row.querySelectorAll("[data-tool]"), cell => {
        const {tool, name, outcome} = cell.dataset;
        return {tool, name, outcome, words: [tool, name, outcome, cell.textContent].join(" ").toLowerCase()};
      });
      return {row, position, instance, runs, words: [instance.id, instance.family, instance.verdict, ...plain].join(" ").toLowerCase()};
    }),
  }));

  // A list offers only what some row has, and is left out if that leaves no choice.
  const offer = (field, pairs) => {
    const choices = new Map(pairs);
    form.elements[field].append(new Option("any", ""), ...Array.from(choices, ([value, name]) => new Option(name, value)));
    form.elements[field].parentNode.hidden = choices.size < 2;
  };
  const allRuns = tables.flatMap(table => table.rows.flatMap(row => row.runs));
  const outcomes = Array.from(new Set(allRuns.map(run => run.outcome)), outcome => [outcome, outcome]).sort();
  offer("family", instances.map(instance => [instance.family, instance.family]));
  offer("verdict", instances.map(instance => [instance.verdict, instance.verdict]).sort());
  offer("tool", allRuns.map(run => [run.tool, run.name]));
  offer("outcome", outcomes.length > 1 ? [...outcomes, ["unsolved", "any but solved"]] : outcomes);

  // A word must match where a word starts, or "coverable" would find "uncoverable".
  const pattern = word => new RegExp("(^|[^\\p{L}\\p{N}])" + word.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&"), "u");

  const apply = state => {
    const patterns = state.text.toLowerCase().split(/\s+/).filter(Boolean).map(pattern);
    const ranges = state.only.split(",").filter(Boolean).map(range => range.split("-").map(Number));
    const isChosen = position => ranges.length === 0 || ranges.some(([first, last = first]) => first <= position && position <= last);
    // The words, the tool and the outcome must all fit one run: "icover timeout" is not another tool's timeout.
    const fits = (row, run) => patterns.every(p => p.test(row.words) || p.test(run.words)) &&
      (!state.tool || run.tool === state.tool) &&
      (!state.outcome || run.outcome === state.outcome || state.outcome === "unsolved" && run.outcome && run.outcome !== "solved");
    for (const {rows, count} of tables) {
      for (const row of rows) {
        row.row.hidden = !(isChosen(row.position) &&
          (!state.family || row.instance.family === state.family) &&
          (!state.verdict || row.instance.verdict === state.verdict) &&
          (row.runs.length > 0 ? row.runs : [{words: ""}]).some(run => fits(row, run)));
      }
      count.value = `${rows.filter(row => !row.row.hidden).length} of ${rows.length} rows.`;
    }
    const chosen = instances.filter((_, position) => isChosen(position)).length;
    document.getElementById("chosen").textContent = ranges.length > 0 ? `Only the ${chosen} of ${instances.length} instances that you clicked on.` : "";
    document.getElementById("clear").hidden = fields.every(field => !state[field]);
  };

  const readForm = () => Object.fromEntries(fields.map(field => [field, form.elements[field].value]));

  const followAddress = () => {
    const [id, query] = location.hash.slice(1).split("?");
    const parameters = new URLSearchParams(query);
    for (const field of fields) form.elements[field].value = parameters.get(field) ?? "";
    apply(readForm());
    const target = document.getElementById(id);
    if (target instanceof HTMLDetailsElement) target.open = true;
    if (query) target?.scrollIntoView(); // The browser finds no element by such a name.
  };

  form.addEventListener("input", () => {
    const state = readForm();
    history.replaceState(null, "", "#each?" + new URLSearchParams(Object.entries(state).filter(([, value]) => value)));
    apply(state);
  });
  form.addEventListener("submit", event => event.preventDefault());
  addEventListener("hashchange", followAddress);
  addEventListener("pageshow", followAddress);

  // Paper cannot unfold.
  addEventListener("beforeprint", () => {
    for (const details of document.querySelectorAll("details")) details.open = true;
  });
}
