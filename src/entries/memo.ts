/** Remembers what a function gave for each object. Those objects must never change. */
export function oncePer<Subject extends object, T>(read: (subject: Subject) => T): (subject: Subject) => T {
  const known = new WeakMap<Subject, { result: T }>();
  return (subject) => {
    const found = known.get(subject);
    if (found) return found.result;
    const result = read(subject);
    known.set(subject, { result });
    return result;
  };
}
