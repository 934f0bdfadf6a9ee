// Asks the server for frames and shows them. Text from the server is only ever set as text.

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

const byId = id => document.getElementById(id);

// A frame that was asked for before a change ended may hold the old value.
let changesEnded = 0;

/** A field, with any slider and buttons beside it, that sets one value on the server. */
class Control {
  #isEdited = false;
  #isSending = false;
  #waitingValue = null;

  constructor(field) {
    const box = field.closest(".control");
    this.field = field;
    this.slider = box.querySelector("[type=range]");
    this.buttons = box.querySelectorAll("button");

    field.setAttribute("aria-describedby", `${field.id}-refusal`);
    field.addEventListener("input", () => this.#isEdited = true);
    field.addEventListener("change", () => this.#set(field.value));
    box.addEventListener("focusout", () => this.#isEdited = false);
    this.buttons.forEach(button => button.addEventListener("click", () => this.#set(button.value)));

    // A board pauses for each change, so its sliders act when they are let go.
    this.slider?.addEventListener("input", () => this.#edit(this.slider.value));
    this.slider?.addEventListener("live" in this.slider.dataset ? "input" : "change", () => this.#set(this.slider.value));
  }

  /** A refused value stays while the control has the focus, so that the arrow keys can step past it. */
  show(value) {
    if (this.#isEdited || this.#isSending) {
      return;
    }

    if (this.field.value !== value) {
      this.field.value = value;
    }

    if (this.slider && Number.isFinite(Number(value))) {
      this.slider.value = value;
    }

    this.field.removeAttribute("aria-invalid");
    this.buttons.forEach(button => button.setAttribute("aria-pressed", button.value === value));
  }

  #edit(value) {
    this.#isEdited = true;
    this.field.value = value;
  }

  // Of the values that come while one is on its way, only the last is sent.
  async #set(value) {
    this.#edit(value);
    this.#waitingValue = value;
    while (!this.#isSending && this.#waitingValue !== null) {
      const sent = this.#waitingValue;
      this.#waitingValue = null;
      this.#isSending = true;
      const isTaken = await change(this.field, sent);
      this.#isSending = false;
      this.#isEdited &&= !isTaken || this.field.value !== sent;
      this.field.setAttribute("aria-invalid", !isTaken);
    }
  }
}

/** Sends a control's value, and puts any refusal beside it. Returns whether it was taken. */
async function change(element, value) {
  element.setAttribute("aria-busy", true);
  const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify({ name: element.id, value }) };
  const { refusal } = await fetch("control", request)
    .then(response => response.json())
    .catch(() => ({ refusal: "The panel did not answer." }));
  element.removeAttribute("aria-busy");
  changesEnded++;

  document.querySelectorAll(".refusal:not(#second-refusal), #saved").forEach(message => message.textContent = "");
  setText(`${element.id}-refusal`, refusal);
  return !refusal;
}

// Text that has not changed is left alone, or a screen reader would repeat it.
function setText(id, text) {
  if (byId(id).textContent !== (text ?? "")) {
    byId(id).textContent = text ?? "";
  }
}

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

function showCheck({ check, loss, streamRefusal, late, clipped }) {
  const troubles = { lost: loss, wrong: check.firstWrong, unchecked: streamRefusal || check.outputsChecked === 0, late };
  showVerdict(Object.keys(troubles).find(verdict => troubles[verdict]) ?? "right", [
    loss && `${loss} The panel picks the board up again when it returns.`,
    check.firstWrong,
    !loss && streamRefusal && `The board plays on, but cannot be watched. ${streamRefusal}`,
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
  byId("rate-slider").max = frame.highestRateHz;
  byId("frequency-slider").max = frame.controls.rate;
  controls.forEach(control => control.show(frame.controls[control.field.id] ?? ""));
}

function showPlot(id, svg) {
  byId(id).replaceChildren(...svg ? [new DOMParser().parseFromString(svg, "image/svg+xml").documentElement] : []);
}

function showTone(tone) {
  const decibels = value => `${value.toFixed(1).replace("-0.0", "0.0").replace("-", "−")} dB`;
  setText("tone", tone ? `a tone of ${tone.frequencyHz.toFixed(1)} Hz` : "no steady tone");
  document.querySelectorAll("tbody tr").forEach((row, index) => {
    const quality = tone?.kernels[index];
    const texts = quality ? [quality.kernel, decibels(quality.sinadDb), decibels(quality.gainDb)] : ["", "", ""];
    texts.forEach((text, column) => row.cells[column].textContent = text);
  });
}

function showScreen(screen) {
  showPlot("traces", screen?.tracesSvg);
  showPlot("spectrum", screen?.spectrumSvg);
  showTone(screen?.tone);
  setText("triggered", screen && (screen.isTriggered ? "triggered" : "running free"));
  setText("second-refusal", screen?.secondRefusal);
}

async function showNextFrame() {
  const changesBefore = changesEnded;
  const view = new URLSearchParams({ width: byId("traces").clientWidth, height: byId("traces").clientHeight });
  ["trigger", "span", "second"].forEach(id => view.set(id, byId(id).value));
  const response = await fetch(`frame?${view}`, { signal: AbortSignal.timeout(PATIENCE_MILLISECONDS) });
  const frame = await response.json();

  setText("identity", `${frame.hasGenerator ? "Virtual board" : "Board"}: ${frame.identity}`);
  showCheck(frame);
  if (changesBefore === changesEnded) {
    showControls(frame);
  }

  if (!byId("freeze").checked) {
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

const controls = [...document.querySelectorAll("[data-control]")].map(field => new Control(field));
byId("save").addEventListener("click", async () => setText("saved", await change(byId("save"), "") ? "Saved" : ""));
showFrames();
