// Keeps few calls in flight, because a new AWS account runs only ten Lambdas at once for everyone.

const mostInFlight = 4;

let inFlight = 0;

/** @type {((value?: unknown) => void)[]} */
const waiting = [];

/**
 * @template Result
 * @param {() => Promise<Result>} call
 */
export async function inTurn(call) {
  if (inFlight < mostInFlight) {
    inFlight += 1;
  } else {
    await new Promise((resolve) => waiting.push(resolve));
  }
  try {
    return await call();
  } finally {
    passTurn();
  }
}

function passTurn() {
  const next = waiting.shift();
  if (next) {
    next();
  } else {
    inFlight -= 1;
  }
}
