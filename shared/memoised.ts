/** Converts each object once, for as long as it lives. The objects must never change. */
export function memoised<From extends object, To>(convert: (from: From) => To): (from: From) => To {
  const known = new WeakMap<From, To>();
  return (from) => {
    if (!known.has(from)) known.set(from, convert(from));
    return known.get(from) as To;
  };
}
