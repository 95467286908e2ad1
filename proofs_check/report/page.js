"use strict";

// Shows one step of a proof at a time. Returns a function that moves by so many steps.
function activate(stepper) {
  const slides = [...stepper.querySelectorAll(".slide")];
  const jumps = [...stepper.querySelectorAll(".jumps button")];
  const previous = stepper.querySelector(".previous");
  const next = stepper.querySelector(".next");
  let current = 0;

  function show(wanted) {
    current = Math.max(0, Math.min(wanted, slides.length - 1));
    slides.forEach((slide, i) => (slide.hidden = i !== current));
    jumps.forEach((jump, i) => jump.setAttribute("aria-current", i === current ? "step" : "false"));
    // A disabled button would drop the focus, and the arrow keys with it.
    previous.setAttribute("aria-disabled", current === 0);
    next.setAttribute("aria-disabled", current === slides.length - 1);
  }

  previous.addEventListener("click", () => show(current - 1));
  next.addEventListener("click", () => show(current + 1));
  jumps.forEach((jump, i) => jump.addEventListener("click", () => show(i)));
  stepper.querySelector(".controls").hidden = false;
  stepper.classList.add("active");
  show(0);
  return (steps) => show(current + steps);
}

const moves = new Map([...document.querySelectorAll(".stepper")].map((s) => [s, activate(s)]));

// A figure that the window has shrunk opens at its own size, in a viewer that scrolls.
const viewer = document.querySelector("dialog");
viewer.addEventListener("click", () => viewer.close());

function enlarge(picture) {
  const copy = picture.cloneNode();
  copy.removeAttribute("style");
  viewer.querySelector("div").replaceChildren(copy);
  viewer.showModal();
}

const sizes = new ResizeObserver((changes) => {
  for (const { target } of changes) {
    target.parentNode.classList.toggle("small", target.clientWidth < 0.85 * target.getAttribute("width"));
  }
});

for (const picture of document.querySelectorAll("figure img")) {
  const button = Object.assign(document.createElement("button"), { className: "enlarge", textContent: "Enlarge" });
  button.addEventListener("click", () => enlarge(picture));
  picture.addEventListener("click", () => picture.closest(".small") && enlarge(picture));
  picture.after(button);
  sizes.observe(picture);
}

// How far a stepper is from the middle of the window; 0 if it has the focus and is in sight.
function distance(stepper) {
  const { top, bottom } = stepper.getBoundingClientRect();
  if (stepper.contains(document.activeElement) && bottom > 0 && top < innerHeight) return 0;
  return 1 + Math.max(top - innerHeight / 2, innerHeight / 2 - bottom, 0);
}

document.addEventListener("keydown", (event) => {
  const steps = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const modified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
  // A wide table keeps the arrow keys for scrolling.
  if (!steps || modified || viewer.open || !moves.size || event.target.closest(".wide")) return;
  const nearest = [...moves.keys()].reduce((a, b) => (distance(b) < distance(a) ? b : a));
  moves.get(nearest)(steps);
  event.preventDefault();
});
