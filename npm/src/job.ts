// A request and the way to read its answer, which are the same on this thread and in a worker.

import { compiledModule } from "./binary.js";
import { UlayoutError, type Warning } from "./errors.js";
import { type Fonts, measureOf } from "./fonts.js";
import { type Answer, ask, type Field } from "./module.js";

export interface Job<Result> {
  fields: Field[];
  fonts?: Fonts;
  onWarning?: (warning: Warning) => void;
  read(outputs: string[]): Result;
}

export function finish<Result>(job: Job<Result>, { outputs, warnings, failure }: Answer): Result {
  if (failure) throw new UlayoutError(failure);
  for (const warning of warnings) job.onWarning?.(warning);
  return job.read(outputs);
}

export function run<Result>(job: Job<Result>): Result {
  return finish(job, ask(compiledModule(), job.fields, measureOf(job.fonts)));
}
