/** A process that answers each message by that many matrix products: work that shares nothing with another process. */
import { multiplyInto } from '../../src-core/numerics/algebra.ts';
import { identity } from '../../src-core/numerics/matrix.ts';
import { Scope } from '../../src-core/numerics/memory.ts';

const scope = new Scope();
const [out, left, right] = [0, 1, 2].map(() => identity(scope, 64));

process.on('message', (count: number) => {
  for (let done = 0; done < count; done++) multiplyInto(out, left, right);
  process.send!(count);
});
