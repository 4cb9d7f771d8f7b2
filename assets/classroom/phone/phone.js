// A student's phone.
export function start() {}
