// The stage and the live charts of a class. The server sends only what the master knows.
import { chartCard } from "../../player/card.js";
import { chance, grouped } from "../../player/format.js";
import { LineChart } from "../../player/line-chart.js";
import { TOTALS } from "../../player/scoreboard.js";
import { TimeAxis } from "../../player/time-axis.js";
import { element, setText } from "../../widgets/dom.js";
import { ClassStage } from "./class-stage.js";
import { Ranking } from "./ranking.js";

const LABELS = {
  pAudit: TOTALS.p_audit[0],
  audits: TOTALS.audits[0],
  caught: "Cheats caught",
  replies: "Replies",
  cost: TOTALS.cost[0],
};

/** To the player's charts it is the playback: it has a `round`, an `overview` and a zoom. */
export class Projection {
  round = 0;
  window = null;
  overview = null;
  #wanted = null;
  #isFetching = false;
  #cards = new Map();
  #axis = new TimeAxis(this);
  #stage = new ClassStage();
  #totals = element("dl.score.card");
  #side = element("div.projection-side", {}, this.#totals);
  #waiting = element("p.loading", { role: "status" }, "Getting the master ready…");
  node = element("div.projection", {}, this.#waiting);

  constructor(connection) {
    this.connection = connection;
  }

  /** Takes each view of a class that is being played. */
  async show({ round, digest, players }) {
    const wanted = JSON.stringify([round, digest, players]);
    if (wanted === this.#wanted || this.#isFetching) return;
    [this.#wanted, this.#isFetching] = [wanted, true];
    const knowledge = await this.connection.ask("stage").catch(({ message }) => {
      setText(this.#waiting, message);
      this.node.replaceChildren(this.#waiting);
    });
    this.#isFetching = false;
    if (!this.node.isConnected) return;
    if (knowledge) this.#draw(knowledge);
    this.show(this.connection.view);
  }

  leave() {
    this.#cards.forEach(({ chart }) => chart.remove?.());
  }

  pause() {} // the lecturer sets the pace

  zoom(window) {
    this.window = window;
    this.#axis.follow({ atOnce: true });
  }

  #draw(knowledge) {
    const { round, axisEnd, config, template, charts } = knowledge;
    const isFirst = this.#waiting.isConnected;
    if (round !== this.round) this.window = null;
    Object.assign(this, { round, overview: { axisEnds: [axisEnd], config, template } });
    if (isFirst) this.node.replaceChildren(this.#stage.node, this.#side);
    this.#stage.show(knowledge);
    this.#total(knowledge);
    this.#axis.follow({ atOnce: isFirst });
    for (const { figure, caption, ...about } of charts) {
      const card = this.#cards.get(about.name) ?? this.#addCard(about, figure);
      card.chart.set(figure ?? knowledge);
      card.setCaption(caption);
      card.show(round);
    }
  }

  #addCard(about, figure) {
    const chart = figure ? new LineChart(this, this.#axis) : new Ranking(this);
    const card = chartCard(this, { ...about, chart });
    this.#cards.set(about.name, card);
    this.#side.append(card.node);
    return card;
  }

  #total({ totals, master }) {
    const shown = {
      pAudit: master.hasFloor && chance(totals.pAudit),
      audits: master.audits && grouped(totals.audits),
      caught: master.audits && grouped(totals.caught),
      replies: !master.hasTeam && grouped(totals.replies),
      cost: grouped(totals.cost),
    };
    const cell = ([name, text]) => {
      const value = element("dd", { "data-testid": name === "pAudit" && "p-audit" }, text);
      return text && element("div", {}, element("dt", {}, LABELS[name]), value);
    };
    this.#totals.replaceChildren(...Object.entries(shown).map(cell).filter(Boolean));
  }
}
