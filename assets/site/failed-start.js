// Says so when the page's own scripts or styles cannot start, since none of them can.
{
  const STILL_LOADING =
    "#page > #react-entry-point :is(._dash-loading, #dash-part > .loading), " +
    "#page:empty, #phone:empty";
  const say = () => {
    if (document.getElementById("failed-start")) return;
    const message = document.createElement("p");
    Object.assign(message, { id: "failed-start", className: "caution", role: "alert" });
    message.textContent =
      "Trustpool could not start, because one of its files did not load or run. Reload the page, " +
      "with Shift held down if you can. If that does not help, try a newer browser.";
    if (location.protocol === "file:") message.append(" If it came as a zip, unpack all of it.");
    document.body.prepend(message);
  };
  const note = ({ target }) => {
    // Libraries that load in the background go into the head, and report their own failures.
    const isNeeded = target !== window && target.matches("body > script, link[rel=stylesheet]");
    const check = () => (isNeeded || document.querySelector(STILL_LOADING)) && say();
    if (document.readyState === "loading") addEventListener("DOMContentLoaded", check);
    else check();
  };
  addEventListener("error", note, true);
  addEventListener("unhandledrejection", note);
}
