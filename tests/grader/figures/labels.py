"""Measures the labels of the figures on a page, as the browser has laid them out."""

_FAULTS = """() => [...document.querySelectorAll("svg")].flatMap((svg, number) => {
  const frame = svg.getBoundingClientRect();
  const texts = [...svg.querySelectorAll("text")]
    .map(t => [t.textContent, t.getBoundingClientRect()]);
  const faults = texts.length || svg.querySelector("circle") ? [] : ["nothing is drawn"];
  texts.forEach(([text, a], index) => {
    if (a.left < frame.left || a.right > frame.right
        || a.top < frame.top || a.bottom > frame.bottom)
      faults.push(`${text} is cut off`);
    for (const [other, b] of texts.slice(0, index))
      if (a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)
        faults.push(`${text} overlaps ${other}`);
  });
  return faults.map(fault => `figure ${number}: ${fault}`);
})"""


def label_faults(page):
    """Each label that overlaps another or leaves its figure."""
    return page.evaluate(_FAULTS)
