// Starts a deck, sets each slide in the largest type that fits, and keeps the presenter's keys from the sliders.
const TYPE_SIZES = [32, 30, 28, 26, 24, 22]; // px
const NARROWEST_COLUMN = 300; // px
const POINTS_PER_INCH = 72;

/** The height in px of the smallest text in a slide's figures, or Infinity if it has none. */
function figureText(slide) {
  const images = [...slide.querySelectorAll(".body img")].filter((image) => !image.closest("[hidden]"));
  const sizes = images.map((image) => {
    const scale = Math.min(image.clientWidth / image.naturalWidth, image.clientHeight / image.naturalHeight);
    return (SETTINGS.figurePoints / POINTS_PER_INCH) * image.dataset.dpi * scale;
  });
  return Math.min(...sizes);
}

/** How many px of a slide's body do not fit. */
function overflow(slide) {
  const body = slide.querySelector(".body");
  const tooWide = [body, ...body.children].map((box) => box.scrollWidth - box.clientWidth);
  return Math.max(body.scrollHeight - body.clientHeight, ...tooWide);
}

/** The layouts to try, best first. Words go under a figure if they can, and else beside it. */
function layouts(body) {
  const figures = body.querySelectorAll(":scope > img, :scope > .slider");
  const under = (figures.length ? TYPE_SIZES.slice(2) : TYPE_SIZES).map((size) => ({size, beside: false}));
  if (figures.length !== 1 || body.children.length === 1) return under;
  const image = body.querySelector("img");
  const pxPerInch = (SETTINGS.leastText / SETTINGS.figurePoints) * POINTS_PER_INCH;
  const width = Math.ceil((image.naturalWidth / image.dataset.dpi) * pxPerInch) + 1;
  body.style.setProperty("--figure", `${width}px`);
  const all = [...under, ...under.map(({size}) => ({size, beside: true}))];
  // Smaller type reads better than a column of one or two words.
  return body.clientWidth - width < NARROWEST_COLUMN ? all : all.sort((a, b) => b.size - a.size);
}

/** Sets a slide in the first layout that fits. If none does, the smallest type stays. */
function fit(slide) {
  const body = slide.querySelector(".body");
  for (const {size, beside} of layouts(body)) {
    body.style.fontSize = `${size}px`;
    body.classList.toggle("beside", beside);
    if (overflow(slide) <= 1 && figureText(slide) >= SETTINGS.leastText) return;
  }
  body.classList.remove("beside");
  // What an exercise only repeats from an earlier slide gives way to the exercise.
  const reminder = [...body.querySelectorAll(".reminder")].pop();
  if (reminder) {
    reminder.remove();
    fit(slide);
  }
}

function moveSlider(steps) {
  const slider = Reveal.getCurrentSlide().querySelector(".body input[type=range]");
  if (!slider) return;
  slider.value = Number(slider.value) + steps;
  slider.dispatchEvent(new Event("input"));
}

window.addEventListener("load", async () => {
  // reveal.js ignores the keyboard while an input has the focus, so a slider never keeps it.
  for (const slider of document.querySelectorAll("input[type=range]")) {
    slider.tabIndex = -1;
    slider.addEventListener("focus", () => setTimeout(() => slider.blur()));
  }
  await MathJax.startup.promise;
  // The speaker's window has no MathJax, but the browser sets MathML by itself.
  for (const formula of document.querySelectorAll(".notes mjx-container")) {
    formula.replaceWith(formula.querySelector("math"));
  }
  const [COMMA, FULL_STOP] = [188, 190];
  await Reveal.initialize({
    width: SETTINGS.width,
    height: SETTINGS.height,
    margin: 0,
    maxScale: 4,
    display: "flex",
    center: false,
    controls: false,
    progress: false,
    hash: true,
    scrollActivationWidth: null,
    transition: "none",
    keyboard: {[COMMA]: () => moveSlider(-1), [FULL_STOP]: () => moveSlider(1)},
    plugins: [RevealNotes],
  });
  await Promise.all([...document.fonts].map((font) => font.load()));
  Reveal.on("slidechanged", (event) => fit(event.currentSlide));
  fit(Reveal.getCurrentSlide());
  document.body.dataset.ready = "yes";
});
