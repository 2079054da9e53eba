"use strict";
// Only one page of rows is in the document, so that a class of thousands stays quick.
const PAGE_SIZE = 100;
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const fold = (text) => text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
const count = (number) => number.toLocaleString("en");

const students = data.rows.map(
  ([id, name, state, total, scores, mistakes, late, overridden, notes, concerns], index) => {
    const titles = mistakes.map((mistake) => data.titles[mistake]);
    const flags = [...new Set([state !== "graded" && state, ...concerns, late && "late", overridden && "overridden"])]
      .filter(Boolean);
    const text = fold([id, name, ...flags, ...mistakes, ...titles, notes].join("\n"));
    return { index, id, name, state, total, scores, titles, late, flags, concerns, notes, text };
  },
);
const view = { topic: null, concern: null, sort: null, descending: false, page: 0 };
let ordered = students;

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children); // strings become text, never markup
  return made;
}

function tableRow(student) {
  const label = element(student.scores.length ? "a" : "span", "", element("bdi", "", student.name || student.id));
  if (student.scores.length) label.href = `students/${encodeURIComponent(student.id)}/feedback.html`;
  const who = element("td", "", label);
  if (student.name && student.name !== student.id) {
    who.append(" ", element("small", "", element("bdi", "", student.id)));
  }
  const code = element("a", "", data.link);
  code.href = `students/${encodeURIComponent(student.id)}/review.html`;
  code.title = "The hand-in beside the feedback";
  const points = data.points.map((maximum, index) => {
    const score = student.scores[index];
    if (score === undefined) return element("td", "number");
    if (score === null) return element("td", "number", element("span", "points", "?"));
    const share = score >= maximum ? "all" : score > 0 ? "some" : "nil";
    return element("td", "number", element("span", `points ${share}`, score));
  });
  const notes = element(
    "td", "",
    ...student.flags.map((flag) => element("span", "tag flag", flag)),
    ...student.titles.map((title) => element("span", "tag", title)),
    element("span", "quiet", student.notes),
  );
  return element("tr", "", who, element("td", "number total", student.total ?? "–"), ...points, notes,
    element("td", "", student.scores.length ? code : ""));
}

function withConcern(kind) {
  const fits = (student) => student.concerns.some((own) => kind === "any" || own === kind);
  return [kind === "any" ? "To look at" : kind, students.filter(fits).map((student) => student.index)];
}

function draw() {
  const words = fold(byId("search").value).split(/\s+/).filter(Boolean);
  const state = byId("state").value;
  const [title, members] = view.concern ? withConcern(view.concern) : data.topics[view.topic] ?? [];
  const inTopic = members && new Set(members);
  const found = ordered.filter((student) =>
    (!inTopic || inTopic.has(student.index)) &&
    (!state || student.state === state || (state === "late" && student.late)) &&
    words.every((word) => student.text.includes(word)));
  const first = view.page * PAGE_SIZE;
  const shown = found.slice(first, first + PAGE_SIZE);
  document.querySelector("tbody").replaceChildren(...shown.map(tableRow));
  byId("count").textContent =
    (found.length < students.length ? `${count(found.length)} of ` : "") + count(students.length);
  byId("topic").hidden = !members;
  byId("topic").textContent = members ? `${title} ✕` : "";
  byId("nobody").hidden = found.length > 0;
  byId("pages").hidden = found.length <= PAGE_SIZE;
  byId("range").textContent = `${count(first + 1)}–${count(first + shown.length)} of ${count(found.length)}`;
  byId("previous").disabled = first === 0;
  byId("next").disabled = first + PAGE_SIZE >= found.length;
}

function change(changes) {
  Object.assign(view, { page: 0 }, changes);
  draw();
}

function sortBy(button) {
  const sort = button.dataset.sort;
  const descending = view.sort === sort && !view.descending;
  const keys = {
    name: (student) => student.name || student.id,
    total: (student) => student.total,
    state: (student) => [...student.flags, ...student.titles].join(" ") || null,
  };
  const keyOf = keys[sort] ?? ((student) => student.scores[sort] ?? null);
  const collator = new Intl.Collator(undefined, { numeric: true });
  ordered = students
    .map((student) => [keyOf(student), student])
    .sort(([a], [b]) => {
      if (a === null || b === null) return (a === null) - (b === null); // blanks last, either way
      return (descending ? -1 : 1) * (typeof a === "number" ? a - b : collator.compare(a, b));
    })
    .map(([, student]) => student);
  for (const heading of document.querySelectorAll("th")) heading.removeAttribute("aria-sort");
  button.parentElement.setAttribute("aria-sort", descending ? "descending" : "ascending");
  change({ sort, descending });
}

function showOnly({ topic = null, concern = null }) {
  byId("search").value = "";
  byId("state").value = "";
  change({ topic, concern });
  byId("students").scrollIntoView();
}

function turnPage(step) {
  change({ page: view.page + step });
  byId("students").scrollIntoView();
}

for (const button of document.querySelectorAll("[data-sort]")) button.onclick = () => sortBy(button);
for (const button of document.querySelectorAll("[data-topic], [data-concern]")) {
  button.onclick = () => showOnly(button.dataset);
}
byId("search").oninput = byId("state").onchange = () => change({});
byId("topic").onclick = () => change({ topic: null, concern: null });
byId("previous").onclick = () => turnPage(-1);
byId("next").onclick = () => turnPage(1);
addEventListener("pageshow", draw); // going back restores the search box after the first draw
draw();
