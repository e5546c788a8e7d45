interface Answer {
  readonly inputs: readonly unknown[];
  readonly value: unknown;
}

const answers = new WeakMap<object, Map<string, Answer>>();

/** Keeps the last answer on each topic for as long as `owner` lives, and computes anew when an input changes. */
export function remembered<Value>(
  owner: object,
  topic: string,
  inputs: readonly unknown[],
  compute: () => Value,
): Value {
  const known = answers.get(owner) ?? new Map<string, Answer>();
  answers.set(owner, known);
  const last = known.get(topic);
  if (
    last?.inputs.length === inputs.length &&
    last.inputs.every((input, index) => Object.is(input, inputs[index]))
  )
    return last.value as Value;
  const value = compute();
  known.set(topic, { inputs, value });
  return value;
}
