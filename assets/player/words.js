// Where nobody knows the truth, the server sends other words for each phrase that judges an answer.

/** Gives `say(phrase, values)` for a lane or, without one, for what all the lanes share. */
export function wordsOf({ overview }, lane) {
  const phrases = overview.lanes[lane]?.consensus === false ? {} : overview.phrases;
  return (phrase, values) => {
    const said = phrases[phrase] ?? phrase;
    return values ? said.replace(/\{(\w+)\}/g, (_, name) => values[name]) : said;
  };
}
