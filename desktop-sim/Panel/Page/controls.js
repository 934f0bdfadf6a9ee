// The controls. Each shows the board's value, except while the user is choosing another or that is on its way.

const ARROW_STEPS = { ArrowUp: 1, ArrowDown: -1 };
const LINK_LOST = 503;

export const byId = id => document.getElementById(id);

let changesEnded = 0;

/** A frame that was asked for before this last grew may hold an old value. */
export const changeCount = () => changesEnded;

// Text that has not changed is left alone, or a screen reader would repeat it.
export function setText(id, text) {
  if (byId(id).textContent !== (text ?? "")) {
    byId(id).textContent = text ?? "";
  }
}

/** What one element asks of the server, and the message beside it if that fails. */
class Errand {
  #element;
  #awaitsLink = false;

  constructor(element) {
    this.#element = element;
    element.setAttribute("aria-describedby", `${element.id}-refusal`);
  }

  /** Resolves to "taken", "refused", or "lost" if it never reached the board. */
  async send(value, lead) {
    const body = JSON.stringify({ name: this.#element.id, value });
    this.#element.setAttribute("aria-busy", true);
    const { refusal, status } = await fetch("control", { method: "POST", headers: { "Content-Type": "application/json" }, body })
      .then(async response => ({ ...await response.json(), status: response.status }))
      .catch(() => ({ refusal: "The panel did not answer.", status: LINK_LOST }));
    this.#element.removeAttribute("aria-busy");
    changesEnded++;

    this.say(refusal && `${lead} ${refusal}`);
    this.#awaitsLink = status === LINK_LOST;
    return this.#awaitsLink ? "lost" : refusal ? "refused" : "taken";
  }

  say(message) {
    this.#awaitsLink = false;
    setText(`${this.#element.id}-refusal`, message);
  }

  linkIsUp() {
    if (this.#awaitsLink) {
      this.say("");
    }
  }
}

/** A field, with any slider and buttons beside it, that sets one value on the server. */
class Control {
  #value = "";
  #number = NaN;
  #isTyping = false;
  #isDragging = false;
  #waitingValue = null;
  #hasJustSent = false;
  #lastKey = null;
  #refusedStep = null;

  /** While a value is on its way, this resolves to whether it is taken. Otherwise it is null. */
  sending = null;

  constructor(field) {
    const box = field.closest(".control");
    this.field = field;
    this.slider = box.querySelector("[type=range]");
    this.buttons = box.querySelectorAll("button");
    this.errand = new Errand(field);

    box.addEventListener("keydown", event => this.#onKey(event));
    box.addEventListener("pointerdown", () => this.#lastKey = null);
    this.buttons.forEach(button => button.addEventListener("click", () => this.#set(button.value)));
    if (!this.slider) {
      field.addEventListener("change", () => this.#set(field.value));
      return;
    }

    field.addEventListener("input", () => {
      this.#isTyping = true;
      field.removeAttribute("aria-invalid");
      this.#fitField();
    });
    field.addEventListener("blur", () => this.#onBlur());
    this.slider.addEventListener("input", () => {
      this.#isDragging = true;
      this.#write(this.slider.value);
    });

    // A board pauses for each change, so its sliders act when they are let go. One that is back where it began does not act.
    this.slider.addEventListener("live" in this.slider.dataset ? "input" : "change", () => this.#set(this.slider.value));
    for (const end of ["change", "mouseup", "touchend", "touchcancel"]) {
      this.slider.addEventListener(end, () => this.#isDragging = false);
    }
  }

  /** The number is what a word such as "fit" stands for. */
  show(value, number = Number(value)) {
    // A change from elsewhere outdates a refusal. One that was made here just before the refusal does not.
    if (value !== this.#value && !this.#hasJustSent) {
      this.errand.say("");
    }

    [this.#value, this.#number, this.#hasJustSent] = [value, number, this.sending !== null];
    this.#refresh();
  }

  #refresh() {
    if (!this.#isTyping && !this.#isDragging && !this.sending) {
      this.#write(this.#value);
      this.buttons.forEach(button => button.setAttribute("aria-pressed", button.value === this.#value));
      this.field.removeAttribute("aria-invalid");
      if (this.slider) {
        this.slider.value = this.#number;
      }
    }
  }

  #write(value) {
    if (this.field.value !== value) {
      this.field.value = value;
    }

    this.#fitField();
  }

  // Not during a drag, when that would move the slider under the finger.
  #fitField() {
    if (!this.#isDragging) {
      this.field.style.setProperty("--length", this.field.value.length);
    }
  }

  #onKey(event) {
    const { key, target } = event;
    const isInTextField = this.slider && target === this.field;

    // The same arrow again steps on from a value that was refused, or nothing beyond that could be reached.
    if (key.startsWith("Arrow") && key === this.#lastKey && this.#refusedStep !== null && (!isInTextField || key in ARROW_STEPS)) {
      target.value = this.#refusedStep;
    }

    [this.#lastKey, this.#refusedStep] = [key, null];
    if (key === "Escape") {
      this.#isTyping = false;
      this.errand.say("");
      this.#refresh();
    } else if (isInTextField && key === "Enter") {
      this.#set(this.field.value);
    } else if (isInTextField && key in ARROW_STEPS) {
      event.preventDefault();
      const typed = Number.parseFloat(this.field.value.replace(",", "."));
      const next = (Number.isNaN(typed) ? this.#number : typed) + ARROW_STEPS[key] * Number(this.slider.step || 1);
      this.#set(`${Number(next.toFixed(6))}`);
    }
  }

  // A field also blurs when its window does, and then the typing may go on. A value that has failed once waits for Enter.
  #onBlur() {
    if (this.#isTyping && document.activeElement !== this.field) {
      this.#isTyping = false;
      if (!this.field.hasAttribute("aria-invalid")) {
        this.#set(this.field.value);
      }
    }
  }

  #set(value) {
    this.#isTyping = false;
    this.#write(value);
    this.#waitingValue = value;
    this.#hasJustSent = true;
    this.sending ??= this.#send();
  }

  // Of the values that come while one is on its way, only the last is sent.
  async #send() {
    let sent, outcome;
    while (this.#waitingValue !== null) {
      [sent, this.#waitingValue] = [this.#waitingValue, null];
      outcome = await this.errand.send(sent, `${sent.slice(0, 20) || "That"} was not set.`);
    }

    this.sending = null;
    this.#refusedStep = outcome === "refused" ? sent : null;
    if (outcome === "lost" && this.slider && document.activeElement === this.field) {
      // Nothing is wrong with the value, so it stays for Enter to send again.
      this.#isTyping = true;
      this.field.setAttribute("aria-invalid", true);
    } else if (outcome !== "taken") {
      this.#refresh();
    }

    return outcome === "taken";
  }
}

const controls = [...document.querySelectorAll("[data-control]")].map(field => new Control(field));
const saving = new Errand(byId("save"));

export function showValues({ controls: values, inUse, isSaved, loss }) {
  controls.forEach(control => control.show(values[control.field.id] ?? "", inUse[control.field.id]));
  setText("saved", isSaved && !byId("save-refusal").textContent ? "Saved" : "");
  if (!loss) {
    [saving, ...controls.map(control => control.errand)].forEach(errand => errand.linkIsUp());
  }
}

// A typed value is sent as the focus leaves it. That waits for the click, or a refusal could move the button from under the pointer.
byId("save").addEventListener("mousedown", event => event.preventDefault());
byId("save").addEventListener("click", async () => {
  byId("save").focus();
  saving.say("");
  const outcomes = await Promise.all(controls.map(control => control.sending ?? true));
  if (outcomes.includes(false)) {
    saving.say("Nothing was saved, since that change was not made.");
  } else {
    await saving.send("", "Nothing was saved.");
  }
});
