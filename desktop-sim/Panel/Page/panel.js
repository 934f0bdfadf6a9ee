// Asks the server for frames and shows them. Text from the server is only ever set as text.

import { byId, changeCount, setText, showValues } from "./controls.js";

const FRAME_MILLISECONDS = 100;
const RETRY_MILLISECONDS = 1000;
const PATIENCE_MILLISECONDS = 10000;

const VERDICTS = {
  right: "✓ Outputs correct",
  wrong: "✗ Wrong output",
  late: "Late outputs",
  unchecked: "Not checking",
  lost: "Board lost",
  stopped: "Panel stopped",
};

// The picture on the screen, which the server draws again for as long as it is frozen.
let pictureName = null;
const shownPlots = {};

function setOptions(select, options) {
  if (options.map(option => option.value).join() !== [...select.options].map(option => option.value).join()) {
    const chosen = select.value;
    select.replaceChildren(...options);
    select.selectedIndex = Math.max(options.findIndex(option => option.value === chosen), 0);
  }
}

function showVerdict(verdict, notices) {
  document.body.dataset.verdict = verdict;
  setText("verdict", VERDICTS[verdict]);
  setText("notice", notices.filter(Boolean).join("\n"));
}

function showCheck({ check, loss, streamRefusal, late, clipped, errors }) {
  const troubles = { lost: loss, wrong: check.firstWrong, unchecked: streamRefusal || check.outputsChecked === 0, late };
  showVerdict(Object.keys(troubles).find(verdict => troubles[verdict]) ?? "right", [
    loss && `${loss} The panel picks the board up again when it returns.`,
    check.firstWrong,
    !loss && streamRefusal && `The board plays on, but cannot be watched. ${streamRefusal}`,
    ...loss ? [] : errors.map(error => `The board has reported the error ${error}`),
  ]);

  setText("checked", check.outputsChecked.toLocaleString("en"));
  for (const [id, count] of Object.entries({ gaps: check.gaps, late, clipped })) {
    setText(id, count.toLocaleString("en"));
    byId(id).classList.toggle("raised", count > 0);
  }
}

function showControls(frame) {
  const kernelOptions = () => frame.kernels.map(name => new Option(name));
  setOptions(byId("kernel"), kernelOptions());
  setOptions(byId("second"), [new Option("none", ""), ...kernelOptions()]);
  const meaningOfF = /\bf\b/.test(frame.kernelGoodFor) ? " f is the frequency over the rate." : "";
  setText("good-for", frame.kernelGoodFor && `For ${frame.kernelGoodFor}.${meaningOfF}`);
  byId("generator-card").hidden = !frame.hasGenerator;
  byId("median-control").hidden = !frame.hasMedian;
  byId("rate-slider").max = frame.highestRateHz;
  byId("frequency-slider").max = frame.controls.rate;
  showValues(frame);
}

function showPlot(id, svg) {
  if (shownPlots[id] !== svg) {
    shownPlots[id] = svg;
    byId(id).replaceChildren(...svg ? [new DOMParser().parseFromString(svg, "image/svg+xml").documentElement] : []);
  }
}

function showTone(tone, isSettling) {
  const decibels = value => `${value.toFixed(1).replace("-0.0", "0.0").replace("-", "−")} dB`;
  setText("tone", tone ? `a tone of ${tone.frequencyHz.toFixed(1)} Hz` : isSettling ? "settling" : "no steady tone");
  document.querySelectorAll("tbody tr").forEach((row, index) => {
    const quality = tone?.kernels[index];
    const texts = quality ? [quality.kernel, decibels(quality.sinadDb), decibels(quality.gainDb)] : ["", "", ""];
    texts.forEach((text, column) => row.cells[column].textContent = text);
  });
}

function showScreen(screen) {
  showPlot("traces", screen?.tracesSvg);
  showPlot("spectrum", screen?.spectrumSvg);
  showTone(screen?.tone, screen?.isSettling);
  setText("triggered", screen && (screen.isTriggered ? "triggered" : "running free"));
  setText("second-refusal", screen?.secondRefusal);
}

function frozenPicture() {
  return byId("freeze").checked ? pictureName : null;
}

async function showNextFrame() {
  const changesBefore = changeCount();
  const frozen = frozenPicture();
  const view = new URLSearchParams({ width: byId("traces").clientWidth, height: byId("traces").clientHeight });
  ["trigger", "span", "second"].forEach(id => view.set(id, byId(id).value));
  view.set("frozen", frozen ?? "");
  const response = await fetch(`frame?${view}`, { signal: AbortSignal.timeout(PATIENCE_MILLISECONDS) });
  const frame = await response.json();

  setText("identity", `${frame.hasGenerator ? "Virtual board" : "Board"}: ${frame.identity}`);
  showCheck(frame);
  if (changesBefore === changeCount()) {
    showControls(frame);
  }

  // A frozen picture stays as it is if the server no longer has it.
  if (frozen === frozenPicture() && (!frozen || frame.screen)) {
    pictureName = frame.pictureName;
    showScreen(frame.screen);
  }
}

async function showFrames() {
  const start = performance.now();
  try {
    await showNextFrame();
    setTimeout(showFrames, FRAME_MILLISECONDS - (performance.now() - start));
  } catch {
    showVerdict("stopped", ["The command 'upsampler panel' does not answer, so nothing here is live."]);
    setTimeout(showFrames, RETRY_MILLISECONDS);
  }
}

showFrames();
