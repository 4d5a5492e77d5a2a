// Stopping an agent for a while. It needs no question, since resuming gives everything back.

import { updateAgent } from "../api/agents.js";
import { reloadPage } from "../links.js";
import { button } from "../ui/buttons.js";
import { notice } from "../ui/states.js";
import { toast } from "../ui/toast.js";
import { handleOf } from "../ui/words.js";

/** @import { Agent } from "../api/types.js" */

/** @param {Agent} agent */
export function pauseButton(agent) {
  const paused = !agent.paused;

  async function toggle() {
    await updateAgent(agent, { paused });
    toast(`${handleOf(agent)} ${paused ? "paused" : "resumed"}.`);
    reloadPage();
  }

  return paused ? button("Pause", toggle, { icon: "pause" }) : button("Resume", toggle, { icon: "play" });
}

/** @param {Agent} agent */
export function pausedNotice(agent) {
  return agent.paused && notice("warning", "This agent is paused: its keys are refused. It keeps its access.");
}
