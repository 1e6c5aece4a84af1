// What is too wide for the page scrolls sideways, so it must be within reach of the keyboard.

const LEAST_SCALE = 0.8; // of a figure's printed size, below which its labels cannot be read

for (const picture of document.querySelectorAll(".document .picture")) {
  picture.style.minWidth = `${Math.round(LEAST_SCALE * picture.getAttribute("width"))}px`;
}

function offer(element) {
  if (element.scrollWidth > element.clientWidth) element.tabIndex = 0;
  else element.removeAttribute("tabindex");
}

const scrollers = document.querySelectorAll(".document :is(.rows, .data-table, .long-formula, .figure), .scroll");
const observer = new ResizeObserver((entries) => entries.forEach(({ target }) => offer(target)));
scrollers.forEach((element) => observer.observe(element));
document.fonts.addEventListener("loadingdone", () => scrollers.forEach(offer));
