// Uses a report's page as a reader would, and leaves in it what came of each check.
addEventListener("load", async () => {
  const results = [];
  const check = (name, got, want) => results.push({name, got: JSON.stringify(got), want: JSON.stringify(want)});
  const pause = () => new Promise(done => setTimeout(done, 20));
  const rowsOf = table => Array.from(table.tBodies[0].rows).filter(row => !row.hidden);
  const listed = (id = "instances") => rowsOf(document.querySelector(`#${id} table`)).map(row => row.cells[0].textContent);
  const form = document.getElementById("filter");
  const filter = values => {
    for (const field of form.elements) field.value = values[field.name] ?? "";
    form.dispatchEvent(new Event("input"));
    return listed();
  };
  const follow = async link => {
    link.click();
    await pause();
    return listed();
  };

  const checkFilters = async () => {
    check("shows every instance", listed().length, 43);
    check("keeps names as text", [listed()[0], document.querySelectorAll("td :not(a, sub, wbr), b").length], [awkward, 0]);
    check("filters by words in any order", filter({text: '"c" <SCRIPT>alert(1) '}), [awkward]);
    check("does not find coverable in uncoverable", filter({text: "coverable"}), ["[b].spec"]);
    check("finds a tool's own outcome", [filter({text: "auto error"}), filter({text: "icover error"})], [["refused<b>.spec"], []]);
    check("finds a tool by the name that it is shown with", filter({text: "QCover/Pp"}), [awkward, "[b].spec"]);
    check("filters by verdict", filter({verdict: "coverable"}), ["[b].spec"]);
    check("filters by outcome", filter({outcome: "error"}), ["refused<b>.spec"]);
    check("filters by family", filter({family: "more"}).length, 40);
    check("filters by tool", filter({tool: "=t_1 <b>%&"}), [awkward, "[b].spec"]);
    for (const option of form.querySelectorAll("option")) {
      filter({[option.parentNode.name]: option.value});
      check(`the choice ${option.parentNode.name}=${option.value} matches a row`, listed("runs").length > 0, true);
    }
    filter({verdict: "coverable"});
    check("a filtered view has an address", location.hash, "#each?verdict=coverable");
    check("another address shows all", (await follow(document.querySelector("nav a"))).length, 43);
    const back = new Promise(done => addEventListener("hashchange", done, {once: true}));
    history.back();
    await back;
    check("after Back, the filter and the table agree", [form.elements.verdict.value, listed()], ["coverable", ["[b].spec"]]);
  };

  const checkLinks = async () => {
    const counts = Array.from(document.querySelectorAll('td.number a[href^="#each"]'));
    check("counts are links", counts.length > 50, true);
    const wrong = [];
    for (const link of counts) {
      if ((await follow(link)).length !== parseInt(link.textContent)) wrong.push(link.closest("[id]").id + ": " + link.textContent);
    }
    check("each count leads to as many instances", wrong, []);
    const dead = Array.from(document.querySelectorAll('a[href^="#"]'), link => link.getAttribute("href").slice(1))
      .filter(to => to.startsWith("log-") ? !logs[to.slice(4)] : !document.getElementById(to.split("?")[0]));
    check("each link within the page has a target", dead, []);
    await follow(document.querySelector('#summary a[href="#setup"]'));
    check("a link unfolds its table", document.getElementById("setup").open, true);

    const dialog = document.getElementById("log"), title = () => dialog.querySelector("h2").textContent;
    await follow(document.querySelector('#instances [data-tool="icover"] a'));
    check("a time opens its log", [title(), dialog.querySelector("pre").textContent.includes("uncoverable")], [`ICover on ${awkward}, repeat 1 of 2`, true]);
    document.getElementById("next-repeat").click();
    check("the log leads to the next repeat", title(), `ICover on ${awkward}, repeat 2 of 2`);
    dialog.close();
  };

  // The values are read from what the cells show, and not from the keys that the page sorts by.
  const checkSorting = async () => {
    const wrong = [], headings = document.querySelectorAll("th.number");
    for (const heading of headings) {
      for (const sign of [1, -1]) {
        heading.querySelector("button").click();
        await pause();
        const values = rowsOf(heading.closest("table")).map(row => row.cells[heading.cellIndex].textContent)
          .map(text => / of \d+$/.test(text) ? NaN : parseFloat(text.replace(/^[†<]|^.* = /, "")));
        const isInOrder = values.every((v, k) => k === 0 || isNaN(v) || sign * (v - values[k - 1]) >= 0);
        if (!isInOrder) wrong.push(`${heading.closest("[id]").id}, ${heading.textContent}: ${values}`);
      }
    }
    check("each numeric column sorts both ways, with absent values last", [headings.length > 100, wrong], [true, []]);
  };

  const checkPoints = async () => {
    const tip = document.getElementById("tip"), wrong = [];
    const pointAt = (point, type) => {
      point.scrollIntoView({block: "center"});
      const box = point.getBoundingClientRect(), at = {clientX: box.x + box.width / 2, clientY: box.y + box.height / 2};
      document.elementFromPoint(at.clientX, at.clientY).dispatchEvent(new PointerEvent(type, {bubbles: true, ...at}));
    };
    const nameOf = id => instances.find(instance => instance.id === id).name;
    const points = Array.from(document.querySelectorAll(".point")).filter(point => point.dataset.instances !== "[]");
    for (const point of points) {
      pointAt(point, "pointermove");
      const name = nameOf(JSON.parse(point.dataset.instances)[0]);
      if (tip.hidden || !point.classList.contains("chosen") || !tip.textContent.includes(name)) wrong.push(point.closest("figure").id + ": " + name);
    }
    check("each mark names its own instance", [points.length > 50, wrong], [true, []]);
    const svg = document.querySelector("#figure-a-icover-vs-qcover svg"), first = svg.querySelector(".point");
    const name = nameOf(JSON.parse(first.dataset.instances)[0]);
    pointAt(first, "click");
    await pause();
    check("a mark leads to its instance", [listed().includes(name), listed().length <= 2], [true, true]);
    filter({});
    for (const key of ["ArrowRight", "Enter"]) svg.dispatchEvent(new KeyboardEvent("keydown", {key}));
    await pause();
    check("the keyboard reaches a mark", listed(), JSON.parse(first.dataset.instances).map(nameOf));
  };

  const checkPhone = () => {
    filter({});
    document.body.style.width = "368px";
    const box = document.querySelector("#instances .scroll");
    box.scrollLeft = box.scrollWidth;
    const cells = box.querySelector("tbody tr").cells, frame = box.getBoundingClientRect();
    const name = cells[0].getBoundingClientRect(), time = cells[cells.length - 1].getBoundingClientRect();
    check("on a phone, a name and a time are seen together", [box.scrollLeft > 0, name.left >= frame.left - 1, name.right <= time.left], [true, true, true]);
    check("no table hides rows in a box", Array.from(document.querySelectorAll(".scroll")).filter(b => b.scrollHeight > b.clientHeight + 1).length, 0);
  };

  const files = new Set([...Array.from(document.querySelectorAll("a[href]"), link => link.getAttribute("href")), ...logs.map(log => log.file)]);
  try {
    await checkFilters();
    await checkLinks();
    for (const details of document.querySelectorAll("details")) details.open = true;
    await checkPoints();
    checkPhone();
    await checkSorting();
  } catch (error) {
    check("the page can be used", error.stack, "no error");
  }
  document.body.textContent = "SEEN" + JSON.stringify({results, files: Array.from(files).filter(file => !file.startsWith("#"))}) + "SEEN";
});
