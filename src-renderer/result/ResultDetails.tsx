import { Alert, Box, Button, Stack, Typography } from '@mui/material';
import { ChevronDown, ChevronUp, Funnel, TriangleAlert } from 'lucide-react';
import { Fragment, memo, useState } from 'react';
import type { Result } from '../../src-core/data/result.ts';
import { formatNumber } from '../../src-core/formats/plot/labels.ts';
import { formatDuration } from '../../src-core/formats/quantities.ts';
import { titleOfMethod } from '../../src-core/study/variants.ts';
import type { RunSummary } from '../../src-main/api/records.ts';
import { nameOf } from '../forms/wording.ts';
import { ContinueButton, samplingOf } from '../jobs/continuing.tsx';
import { showTab } from '../study/tabs.ts';
import { CircuitsButton } from './CircuitsButton.tsx';

/** `timeStep` as "Time step". */
function toWords(name: string): string {
  const words = name.replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (capital) => ` ${capital.toLowerCase()}`);
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** Theories and propagators are called what the Method tab calls them. */
function shownSetting(name: string, value: string | number): string {
  if (typeof value === 'number') return formatNumber(value);
  if (name.endsWith('method')) return titleOfMethod(value);
  return name.endsWith('propagator') ? nameOf(value) : value;
}

function Details({ result }: { readonly result: Result }) {
  const settings = Object.entries({ ...result.settings, engineVersion: result.engineVersion });
  return (
    <Stack
      spacing={1}
      role="region"
      aria-label="Details"
      sx={{ px: 2, pb: 1.5, maxHeight: '32vh', overflowY: 'auto' }}
    >
      {result.warnings.map((warning) => (
        <Alert key={warning} severity="warning">
          {warning}
        </Alert>
      ))}
      <Typography variant="h3" color="textSecondary">
        Settings used
      </Typography>
      <Box
        component="dl"
        sx={{ display: 'grid', gridTemplateColumns: 'auto 1fr', gap: '2px 16px', typography: 'body2' }}
      >
        {settings.map(([name, value]) => (
          <Fragment key={name}>
            <Box component="dt" sx={{ color: 'text.secondary' }}>
              {toWords(name)}
            </Box>
            <Box component="dd" sx={{ m: 0 }}>
              {shownSetting(name, value)}
            </Box>
          </Fragment>
        ))}
      </Box>
      {result.citations.length > 0 && (
        <Typography variant="h3" color="textSecondary" sx={{ pt: 0.5 }}>
          Please cite
        </Typography>
      )}
      {result.citations.map((citation) => (
        <Typography key={citation} variant="body2">
          {citation}
        </Typography>
      ))}
    </Stack>
  );
}

/** A part of a signal looks like a whole one, so it is marked. A comparison prefixes each method's settings. */
function ChosenDiagrams({ result }: { readonly result: Result }) {
  const count = Object.entries(result.settings).find(([name]) => name.endsWith('chosenDiagrams'))?.[1];
  if (count === undefined) return null;
  return (
    <Button
      color="warning"
      startIcon={<Funnel />}
      title="This is not the whole signal: only the diagrams that are switched on were computed."
      onClick={() => showTab('Diagrams')}
      sx={{ px: 1 }}
    >
      Only {count === 1 ? '1 diagram' : `${count} diagrams`}
    </Button>
  );
}

interface Props {
  readonly result: Result;
  /** Where the result came from: a run's name, or that it is live. */
  readonly origin: string;
  /** Its run, if that may be resumed or extended now. */
  readonly continued?: RunSummary;
}

/** How far to trust the result: one line, which unfolds. */
export const ResultDetails = memo(function ResultDetails({ result, origin, continued }: Props) {
  const [isOpen, setIsOpen] = useState(false);
  const { warnings, errorEstimate, seconds } = result;
  const sampling = samplingOf(result);
  return (
    <Box sx={{ borderTop: 1, borderColor: 'divider' }}>
      <Stack direction="row" spacing={1} sx={{ alignItems: 'center', height: 43, pl: 2, pr: 1 }}>
        <Typography
          role="status"
          variant="caption"
          color="textSecondary"
          sx={{ flex: 1, lineHeight: 1.2, maxHeight: '2.4em', overflow: 'hidden' }}
        >
          {origin} · {formatDuration(seconds)}
          {sampling &&
            ` · ${sampling.draws} ${sampling.noun}, sampling error ${formatNumber(sampling.error, 2)}`}
          {errorEstimate > 0 &&
            ` · ${sampling ? 'other errors' : 'estimated relative error'} ${formatNumber(errorEstimate, 2)}`}
        </Typography>
        {continued && <ContinueButton run={continued} result={result} />}
        <ChosenDiagrams result={result} />
        {warnings.length > 0 && (
          <Button
            color="warning"
            startIcon={<TriangleAlert />}
            onClick={() => setIsOpen(true)}
            sx={{ px: 1 }}
          >
            {warnings.length === 1 ? '1 warning' : `${warnings.length} warnings`}
          </Button>
        )}
        <CircuitsButton result={result} />
        <Button
          aria-expanded={isOpen}
          endIcon={isOpen ? <ChevronDown /> : <ChevronUp />}
          onClick={() => setIsOpen(!isOpen)}
          sx={{ px: 1 }}
        >
          Details
        </Button>
      </Stack>
      {isOpen && <Details result={result} />}
    </Box>
  );
});
