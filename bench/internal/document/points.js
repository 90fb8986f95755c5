// The marks of a figure name their instances, and lead to them.
{
  const tip = document.getElementById("tip");
  const positions = new Map(instances.map((instance, position) => [instance.id, position]));
  // In pixels: marks this near are under the pointer, and the nearest is taken from this far.
  const under = 2, reach = 12, mostLines = 30;

  for (const svg of document.querySelectorAll("figure svg")) {
    // The titles move out of the figure, or the browser would show them a second time.
    const points = Array.from(svg.querySelectorAll(".point"), element => {
      const point = {element, text: element.textContent, ids: JSON.parse(element.dataset.instances)};
      element.replaceChildren();
      return point;
    });
    const centre = point => new DOMPoint(point.element.cx.baseVal.value, point.element.cy.baseVal.value).matrixTransform(svg.getScreenCTM());
    let chosen = [];

    const choose = now => {
      for (const point of chosen) point.element.classList.remove("chosen");
      chosen = now;
      for (const point of chosen) point.element.classList.add("chosen");
      svg.classList.toggle("pointing", chosen.some(point => point.ids.length > 0));
      tip.hidden = chosen.length === 0;
      if (tip.hidden) return;
      const lines = chosen.flatMap(point => point.text.split("\n"));
      tip.textContent = (lines.length > mostLines ? [...lines.slice(0, mostLines), "and more: click to list them"] : lines).join("\n");
      const {x, y} = centre(chosen[0]);
      tip.style.left = Math.max(0, Math.min(x + 12, innerWidth - tip.offsetWidth - 20)) + "px";
      tip.style.top = Math.max(0, Math.min(y + 12, innerHeight - tip.offsetHeight - 4)) + "px";
    };

    const chooseNear = event => {
      const near = points.map(point => {
        const {x, y} = centre(point);
        return {point, distance: Math.hypot(x - event.clientX, y - event.clientY)};
      }).filter(({distance}) => distance <= reach).sort((a, b) => a.distance - b.distance);
      choose(near.filter(({distance}) => distance <= Math.max(under, near[0].distance)).map(({point}) => point));
    };

    const follow = () => {
      const only = new Set(chosen.flatMap(point => point.ids.map(id => positions.get(id))));
      if (only.size === 0) return;
      choose([]);
      location.hash = "#each?only=" + Array.from(only).join(",");
    };

    svg.tabIndex = 0;
    svg.addEventListener("pointermove", chooseNear);
    svg.addEventListener("pointerleave", () => choose([]));
    svg.addEventListener("blur", () => choose([]));
    svg.addEventListener("click", event => {
      chooseNear(event);
      follow();
    });
    svg.addEventListener("keydown", event => {
      const step = {ArrowRight: 1, ArrowLeft: -1}[event.key];
      if (event.key === "Enter") follow();
      if (!step) return;
      event.preventDefault();
      const from = chosen.length > 0 ? points.indexOf(chosen[0]) : Math.min(0, -step);
      choose([points.at((from + step) % points.length)]);
    });
  }
}
