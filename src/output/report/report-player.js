// Plays the film in report.html, of which it is an inline script.
/* global document, window */
const stills = Array.from(document.querySelectorAll('#film img'));
const slider = /** @type {HTMLInputElement} */ (document.querySelector('#film input'));
const button = /** @type {HTMLButtonElement} */ (document.querySelector('#film button'));
let timer = 0;

/** @param {number} frame */
function show(frame) {
  slider.value = String(frame);
  stills.forEach((still, k) => still.toggleAttribute('hidden', k !== frame));
}

/** @param {boolean} playing */
function play(playing) {
  window.clearInterval(timer);
  timer = playing ? window.setInterval(() => show((Number(slider.value) + 1) % stills.length), 200) : 0;
  button.textContent = playing ? 'Pause' : 'Play';
}

slider.addEventListener('input', () => {
  play(false);
  show(Number(slider.value));
});
button.addEventListener('click', () => play(timer === 0));
play(!window.matchMedia('(prefers-reduced-motion: reduce)').matches);
