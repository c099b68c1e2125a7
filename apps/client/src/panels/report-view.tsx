import type { Report } from '@cohedra/geometry';
import type { ReactNode } from 'react';
import { inWords } from '../forms/fields';
import { formatMeasure } from '../ui/format';

export function ReportView({ report: { summary, notes, figures } }: { report: Report }): ReactNode {
  return (
    <div className="report">
      <p>{summary}</p>
      {notes.length > 0 && (
        <ul>
          {notes.map((note, index) => (
            <li key={index}>{note}</li>
          ))}
        </ul>
      )}
      {Object.keys(figures).length > 0 && (
        <details>
          <summary>Figures</summary>
          <dl className="facts">
            {Object.entries(figures).map(([name, value]) => (
              <div key={name}>
                <dt>{inWords(name)}</dt>
                <dd>{formatMeasure(value)}</dd>
              </div>
            ))}
          </dl>
        </details>
      )}
    </div>
  );
}
