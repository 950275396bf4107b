// Folds, searches and walks the trees of html.pl.
"use strict";
const FIRST_SHOWN = 200; // steps of a tree that are unfolded at the start, level by level
const DEEP = 6;          // from this level on a narrow screen has no room to indent, so the level is written
const GROUP = 100;        // steps that the browser lays out together, and only when they come into view

const steps = [];
const groups = [];
const stepOf = new Map();
const search = document.getElementById("search");
let matches = null;
let current = null;

function addTree(tree) {
  const first = steps.length, above = [], widths = [];
  const items = [...tree.children];
  tree.replaceChildren();
  for (const item of items) {
    if ((steps.length - first) % GROUP === 0) {
      groups.push({ box: tree.appendChild(document.createElement("div")), members: [] });
      groups.at(-1).box.setAttribute("role", "none");
    }
    const level = Number(item.getAttribute("aria-level"));
    above.length = level - 1;
    const step = { item, level, first, parent: above.at(-1), isLeaf: true, text: item.textContent.toLowerCase() };
    if (step.parent) step.parent.isLeaf = false;
    if (level > DEEP) {
      item.classList.add("deep");
      item.style.setProperty("--level", `"${level}"`);
    }
    item.tabIndex = level === 1 && steps.length === first ? 0 : -1;
    widths[level] = (widths[level] ?? 0) + 1;
    above.push(step);
    steps.push(step);
    groups.at(-1).members.push(step);
    groups.at(-1).box.append(item);
    stepOf.set(item, step);
  }
  let deepest = 2;
  for (let shown = widths[1] + widths[2]; (shown += widths[deepest + 1]) <= FIRST_SHOWN;) deepest++;
  for (const step of steps.slice(first)) step.open = step.level < deepest;
}

// During a search only the matches show, with the steps above them and whatever is then unfolded.
function refresh() {
  for (const step of steps) {
    const { item, parent } = step;
    step.shown = (!parent || (parent.shown && parent.open)) && (step.onPath || !(parent ? parent.filters : matches));
    if (item.hidden === step.shown) item.hidden = !step.shown;
    if (!step.isLeaf && item.ariaExpanded !== String(step.open)) item.setAttribute("aria-expanded", step.open);
  }
  for (const { box, members } of groups) {
    const count = members.filter(step => step.shown).length;
    box.hidden = count === 0;
    box.style.containIntrinsicHeight = `${3.5 * count}rem`;
  }
}

function focus(step) {
  if (!step) return;
  if (current && current.item !== steps[current.first].item) current.item.tabIndex = -1;
  current = step;
  step.item.tabIndex = 0;
  step.item.focus();
  requestAnimationFrame(() => current.item.scrollIntoView({ block: "nearest" }));
}

function reveal(step) {
  for (let above = step.parent; above; above = above.parent) above.open = true;
}

function setOpen(step, open) {
  step.open = open;
  step.filters = false;
  refresh();
}

function activate(step) {
  const same = step.item.dataset.same;
  if (same === undefined) return setOpen(step, !step.open);
  search.value = "";
  find();
  const target = steps[step.first + Number(same)];
  reveal(target);
  refresh();
  focus(target);
}

function find() {
  const words = search.value.trim().toLowerCase();
  matches = words ? steps.filter(step => step.text.includes(words)) : null;
  const matched = new Set(matches);
  for (const step of steps) {
    if (words) step.openBefore ??= step.open;
    step.open = words ? false : step.openBefore ?? step.open;
    if (!words) step.openBefore = undefined;
    step.onPath = step.filters = false;
    step.item.classList.toggle("match", matched.has(step));
  }
  for (const match of matched) {
    match.onPath = true;
    for (let above = match.parent; above && !above.filters; above = above.parent) {
      above.onPath = above.filters = above.open = true;
    }
  }
  document.getElementById("found").textContent = matches ? `${matches.length} of ${steps.length} steps` : "";
  if (!words && current) reveal(current);
  refresh();
}

function neighbour(step, distance) {
  const shown = steps.filter(other => other.shown);
  return shown[Math.max(0, Math.min(shown.length - 1, shown.indexOf(step) + distance))];
}

function nextMatch(step) {
  const match = matches?.[(matches.indexOf(step) + 1) % matches.length];
  if (!match) return;
  reveal(match);
  refresh();
  focus(match);
}

const KEYS = {
  ArrowDown: step => focus(neighbour(step, 1)),
  ArrowUp: step => focus(neighbour(step, -1)),
  PageDown: step => focus(neighbour(step, 10)),
  PageUp: step => focus(neighbour(step, -10)),
  End: step => focus(neighbour(step, Infinity)),
  Home: step => focus(neighbour(step, -Infinity)),
  ArrowRight: step => step.isLeaf || (step.open ? focus(neighbour(step, 1)) : setOpen(step, true)),
  ArrowLeft: step => (step.open && !step.isLeaf ? setOpen(step, false) : focus(step.parent)),
  Enter: activate,
  " ": activate,
  n: nextMatch,
};

document.addEventListener("keydown", event => {
  const step = stepOf.get(event.target);
  if (event.ctrlKey || event.altKey || event.metaKey) return;
  if (event.key === "Escape") {
    search.value = "";
    find();
    if (step) step.item.scrollIntoView({ block: "nearest" });
  } else if (event.target === search) {
    if (event.key !== "Enter") return;
    nextMatch(null);
  } else if (event.key === "/") {
    search.focus();
  } else if (step && Object.hasOwn(KEYS, event.key)) {
    KEYS[event.key](step);
  } else {
    return;
  }
  event.preventDefault();
});

document.addEventListener("click", event => {
  const step = stepOf.get(event.target.closest("[role=treeitem]"));
  if (step && getSelection().isCollapsed) {
    focus(step);
    activate(step);
  }
});

for (const [id, open] of [["unfold", true], ["fold", false]]) {
  document.getElementById(id).addEventListener("click", () => {
    for (const step of steps) step.open = open;
    refresh();
  });
}

search.addEventListener("input", find);
document.querySelectorAll("[role=tree]").forEach(addTree);
refresh();
document.querySelector("header").hidden = false;
document.body.classList.add("ready");
