// Starts the frame around every page, and asks for the page that the address names.
import { currentAddress, markNavigation, rememberedRun } from "../widgets/address.js";
import { setProps } from "../widgets/callbacks.js";

export function start() {
  markNavigation();
  addEventListener("popstate", () => location.reload()); // Back, or a new address behind the #
  const simulate = document.getElementById("to-simulate");
  simulate.href = rememberedRun() ?? simulate.href;
  setProps("address", { data: currentAddress() });
}
