import { newCommandId } from '@cohedra/sdk';
import { type ReactNode, useState } from 'react';
import { client } from '../app/client';
import { modelPath, navigate } from '../app/route';
import { Spinner, TroubleNote } from '../ui/controls';
import { useAction } from '../ui/use-async';
import { type Sample, SAMPLES } from './samples';

export function SampleCards(): ReactNode {
  const { isBusy, trouble, attempt } = useAction();
  const [chosen, setChosen] = useState<Sample>();
  const choose = (sample: Sample): void => {
    setChosen(sample);
    attempt(() => openCopyOf(sample));
  };
  return (
    <section className="samples stack tight">
      <h2>Start from a sample</h2>
      <TroubleNote trouble={trouble} />
      <ul>
        {SAMPLES.map((sample) => (
          <li key={sample.name}>
            <button disabled={isBusy} onClick={() => choose(sample)}>
              <img src={`/samples/${sample.picture}`} alt="" />
              <strong className="row">
                {sample.name} {isBusy && sample === chosen && <Spinner />}
              </strong>
              <span className="muted">{sample.description}</span>
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}

async function openCopyOf({ name, steps }: Sample): Promise<void> {
  const { id } = await client.createModel(name);
  for (const [type, params] of steps) {
    await client.model(id).run({ commandId: newCommandId(), type, params });
  }
  navigate(modelPath(id));
}
