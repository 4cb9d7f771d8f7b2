// Where a student types the class's code, and reads why it did not let them in.
import { element } from "../../widgets/dom.js";
import { plainCode } from "../tokens.js";

const LONGEST_TYPED = 40;

export class CodeForm {
  #fault = element("p.error", { id: "code-fault", role: "alert" });
  #status = element("p.muted", { role: "status" });
  #input = element("input", {
    id: "code",
    maxlength: LONGEST_TYPED,
    autocapitalize: "characters",
    autocomplete: "off",
    autocorrect: "off",
    spellcheck: "false",
    enterkeyhint: "go",
    "aria-describedby": "code-fault",
  });

  constructor(join) {
    const onsubmit = (event) => {
      event.preventDefault();
      const code = plainCode(this.#input.value);
      if (code) join(code);
      else this.refuse("Type the code that is on the lecturer's screen.");
    };
    this.node = element(
      "form.card.code-form",
      { onsubmit },
      element("h1", {}, "Join a class"),
      element("p", {}, "The lecturer's screen shows a code of six letters."),
      element("label", { for: "code" }, "Class code"),
      this.#input,
      element("button.button.primary", { type: "submit" }, "Join"),
      this.#fault,
      this.#status,
      element("p.muted", {}, "You will get a nickname. You need no account, and give no name."),
    );
  }

  focus() {
    this.#input.focus();
  }

  wait(code, status = "Joining…") {
    // Whoever is already correcting the code must not lose their typing.
    if (!this.#input.value) this.#input.value = code;
    this.#input.removeAttribute("aria-invalid");
    this.#fault.textContent = "";
    if (this.#status.textContent !== status) this.#status.textContent = status;
  }

  refuse(message) {
    this.#input.setAttribute("aria-invalid", "true");
    this.#status.textContent = "";
    this.#fault.textContent = message;
  }
}
