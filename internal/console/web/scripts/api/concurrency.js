// Keeps few calls in flight, because a new AWS account runs only ten Lambdas at once for everyone.

const maxInFlight = 4;

let inFlight = 0;

/** @type {((value?: unknown) => void)[]} */
const waiting = [];

/**
 * @template Result
 * @param {() => Promise<Result>} call
 */
export async function withConcurrencyLimit(call) {
  if (inFlight < maxInFlight) {
    inFlight += 1;
  } else {
    await new Promise((resolve) => waiting.push(resolve));
  }
  try {
    return await call();
  } finally {
    releaseSlot();
  }
}

function releaseSlot() {
  const next = waiting.shift();
  if (next) {
    next();
  } else {
    inFlight -= 1;
  }
}
