// A time or an outcome opens the log of its run.
{
  const dialog = document.getElementById("log");
  const next = document.getElementById("next-repeat");
  document.getElementById("about-logs").textContent = logs.length > 0
    ? "An underlined time or outcome opens the log of its run."
    : "The logs of the runs were not kept with these results.";

  const link = (id, address) => {
    document.getElementById(id).hidden = !address;
    document.getElementById(id).href = address ?? "";
  };

  const show = position => {
    const log = logs[position];
    dialog.querySelector("h2").textContent = log.title;
    dialog.querySelector("pre").textContent = log.text;
    link("log-file", log.file);
    link("log-candidates", log.candidates);
    next.hidden = log.next === position;
    next.onclick = () => show(log.next);
    if (!dialog.open) dialog.showModal();
    dialog.querySelector("pre").scrollTo(0, 0);
  };

  // follow reports whether the address is that of a log.
  const follow = hash => {
    const position = hash.startsWith("#log-") ? Number(hash.slice("#log-".length)) : -1;
    if (logs[position]) show(position);
    return Boolean(logs[position]);
  };

  // The address stays as it is, so that the filter does too.
  document.addEventListener("click", event => {
    const anchor = event.target.closest("td a");
    if (anchor && follow(anchor.hash)) event.preventDefault();
  });
  follow(location.hash);
}
