// The way into a class: its code, its address and their QR code, in every place that shows them.
import { openDialog } from "../../widgets/dialog.js";
import { element, setText } from "../../widgets/dom.js";
import { ROOT } from "../../widgets/server.js";
import { kept } from "../../widgets/storage.js";

const NETWORK = "trustpool-class-network";
const SEAT_WINDOW = "popup,width=400,height=720";

export class Invitation {
  isLoaded = false;
  #ways = [];
  #pictures = [
    element("img", { alt: "QR code of the link to join", hidden: true }),
    element("img", { alt: "", hidden: true }),
  ];
  #code = element("p.class-code");
  #page = element("b.class-address");
  #shortPage = element("span");
  #link = element("figcaption");
  #locked = element("p.caution", { hidden: true }, "The class is locked, so nobody new can join.");
  #obstacle = element("p.caution.obstacle", { hidden: true });
  #networks = element("select.button", { onchange: () => this.#choose(this.#networks.value) });
  #picker = element("label.row", { hidden: true }, "Phones cannot connect? Try", this.#networks);

  constructor(connection) {
    this.connection = connection;
    this.poster = element(
      "div.class-poster",
      {},
      element(
        "p.class-how",
        {},
        "Scan this with your camera app, or go to ",
        this.#page,
        " and type",
      ),
      this.#code,
      element("figure", {}, element("div", {}, this.#pictures[0]), this.#link),
      this.#locked,
      this.#obstacle,
      this.#picker,
    );
  }

  /** The poster as the lobby has it, where it holds the page's one `class-code`. */
  forLobby() {
    this.#code.dataset.testid = "class-code";
    return this.poster;
  }

  /** For latecomers: small, with a button that brings the poster back. */
  forBar() {
    delete this.#code.dataset.testid;
    const label = "Enlarge the QR code";
    const enlarge = { "aria-label": label, title: label, onclick: () => this.#enlarge() };
    const code = element("b", { "data-testid": "class-code" }, this.connection.view.code);
    return element(
      "div.class-corner",
      {},
      element("button", enlarge, this.#pictures[1]),
      element("p.class-count", {}, code, this.#shortPage),
    );
  }

  /** It opens beside this screen, so that one person can be both lecturer and player. */
  seatLink() {
    const { code } = this.connection.view;
    const href = `${ROOT}join/${code}`;
    const onclick = (event) => {
      if (window.open(href, `seat-${code}`, SEAT_WINDOW)) event.preventDefault();
    };
    return element("a", { href, target: "_blank", onclick }, "Take a seat yourself");
  }

  async load() {
    const asked = this.connection.ask("invitation", { origin: location.origin });
    const { ways = [], obstacle } = await asked.catch(({ message }) => ({
      obstacle: { text: message },
    }));
    this.isLoaded = true;
    this.#ways = ways;
    this.#obstacle.hidden = !obstacle;
    const command = obstacle?.command ? [" ", element("code", {}, obstacle.command)] : [];
    this.#obstacle.replaceChildren(obstacle?.text ?? "", ...command);
    this.#picker.hidden = ways.length < 2;
    this.#networks.replaceChildren(
      ...ways.map(({ page, network }) =>
        element("option", { value: page }, `${new URL(page).hostname} (${network})`),
      ),
    );
    if (ways.length) this.#point(ways.find(({ page }) => page === kept.read(NETWORK)) ?? ways[0]);
  }

  show({ code, isLocked }) {
    setText(this.#code, code);
    this.#locked.hidden = !isLocked;
    this.#caption();
  }

  #choose(page) {
    kept.write(NETWORK, page);
    this.#point(this.#ways.find((way) => way.page === page));
  }

  #point({ page, link, picture }) {
    for (const image of this.#pictures) Object.assign(image, { src: picture, hidden: false });
    this.#networks.value = page;
    setText(this.#page, page.replace(/^https?:\/\//, ""));
    setText(this.#link, link);
    this.#caption();
  }

  #caption() {
    setText(this.#shortPage, this.#locked.hidden ? this.#page.textContent : "Locked");
  }

  #enlarge() {
    const body = element("div.hall", {}, this.poster, element("p", {}, this.seatLink()));
    openDialog("Join this class", body).classList.add("class-enlarged");
  }
}
