import { Alert, Box, Button, Stack, Typography } from '@mui/material';
import { useState } from 'react';
import {
  type Action,
  ACTIONS,
  coherenceOrderOf,
  type Diagram,
  orderOf,
} from '../../src-core/fields/diagrams.ts';
import { diagramHeight, RUNG } from '../../src-core/formats/diagram-marks.ts';
import { lineColour } from '../../src-core/formats/plot/palette.ts';
import { describeDiagram } from '../../src-core/study/diagram-groups.ts';
import type { ListedDiagram, SignalDiagrams } from '../../src-core/study/diagram-list.ts';
import { Dropdown, Segments } from '../controls/Choice.tsx';
import { useStudyEditor } from '../study/editing.ts';
import { type Catalogue, CHOICE_PATH } from './catalogue.ts';
import { DiagramPicture } from './DiagramPicture.tsx';
import { ACTION_NAMES, StepButton } from './StepButton.tsx';

const PICTURE_HEIGHT = 190;
const MOST_PULSES_IN_SIGHT = 4;
const BUTTONS_HEIGHT = 60;

/** The first pulse that has interactions left and can act now. */
function nextPulse(signal: SignalDiagrams, steps: Diagram): number {
  const canAct = (_: unknown, pulse: number) =>
    ACTIONS.some((action) => !signal.reasonAgainst(steps, { action, pulse }));
  return Math.max(0, signal.interactions.findIndex(canAct));
}

interface Props {
  readonly catalogue: Catalogue;
  readonly canEdit: boolean;
  onOpen(diagram: ListedDiagram): void;
}

function Finished({ diagram, catalogue, canEdit, onOpen }: Props & { readonly diagram: ListedDiagram }) {
  const editor = useStudyEditor();
  const { name, needsOverlap, whyZero } = diagram;
  const on = catalogue.diagrams.filter(({ isOn }) => isOn).map((entry) => entry.name);
  const isOn = !catalogue.hasChoice || on.includes(name);
  return (
    <>
      <Alert severity={whyZero ? 'warning' : 'success'}>
        {name}: {describeDiagram(diagram)}
        {needsOverlap && ', only with overlap'}. {whyZero}
      </Alert>
      <Stack direction="row" sx={{ gap: 1, mt: 1, flexWrap: 'wrap' }}>
        {canEdit && (
          <Button variant="contained" autoFocus onClick={() => editor.set(CHOICE_PATH, [name])}>
            Compute only this
          </Button>
        )}
        {canEdit && !isOn && (
          <Button onClick={() => editor.set(CHOICE_PATH, [...on, name])}>Add to those on</Button>
        )}
        <Button onClick={() => onOpen(diagram)}>Show its spectrum</Button>
      </Stack>
    </>
  );
}

function SignalBuilder({ signal, ...props }: Props & { readonly signal: SignalDiagrams }) {
  const [steps, setSteps] = useState<Diagram>([]);
  const [chosenPulse, setChosenPulse] = useState<number>();
  const [refusal, setRefusal] = useState<string>();
  const { interactions, startingManifold } = signal;
  const order = orderOf(interactions);
  const isFinished = steps.length === order;
  const pulse = chosenPulse ?? nextPulse(signal, steps);
  const unfinished = isFinished ? undefined : { order, emits: coherenceOrderOf(interactions) !== 0 };
  const drawing = { steps, startingManifold, unfinished };
  const height = diagramHeight(drawing);
  const scale = Math.min(Math.max(PICTURE_HEIGHT / height, 1), 1.7);

  const goTo = (next: Diagram, nextChoice?: number) => {
    setSteps(next);
    setChosenPulse(nextChoice);
    setRefusal(undefined);
  };
  const buttonFor = (action: Action) => {
    const reason = signal.reasonAgainst(steps, { action, pulse });
    const press = () =>
      reason
        ? setRefusal(`${ACTION_NAMES[action]} is not allowed. ${reason}`)
        : goTo([...steps, { action, pulse }]);
    return (
      <StepButton
        key={action}
        action={action}
        isAllowed={!reason}
        colour={lineColour(pulse)}
        onClick={press}
      />
    );
  };
  // The buttons climb with the diagram, beside the place of the next interaction.
  const climb = Math.max(0, (steps.length + 1) * RUNG * scale - BUTTONS_HEIGHT / 2);
  const side = (actions: readonly Action[]) => (
    <Stack sx={{ gap: 0.5, mb: `${climb}px`, visibility: isFinished ? 'hidden' : undefined }}>
      {actions.map(buttonFor)}
    </Stack>
  );
  const PulseChoice = interactions.length > MOST_PULSES_IN_SIGHT ? Dropdown<string> : Segments<string>;
  return (
    <>
      <Stack direction="row" sx={{ alignItems: 'center', gap: 0.5, mt: 1 }}>
        <Box sx={{ flex: 1 }}>
          {!isFinished && (
            <PulseChoice
              label="Pulse that acts next"
              value={String(pulse)}
              options={interactions.map((_, index) => [String(index), `Pulse ${index + 1}`])}
              onChange={(index) => goTo(steps, Number(index))}
            />
          )}
        </Box>
        <Button disabled={steps.length === 0} onClick={() => goTo(steps.slice(0, -1))}>
          Take back
        </Button>
        <Button disabled={steps.length === 0} onClick={() => goTo([])}>
          Start again
        </Button>
      </Stack>
      <Stack
        direction="row"
        sx={{ justifyContent: 'center', alignItems: 'end', gap: 0.5, my: 1, height: height * scale }}
      >
        {side(['Kd', 'Ku'])}
        <DiagramPicture drawing={drawing} label="Diagram being built" scale={scale} />
        {side(['Bd', 'Bu'])}
      </Stack>
      {isFinished && <Finished diagram={signal.describe(steps)} {...props} />}
      {refusal && <Alert severity="warning">{refusal}</Alert>}
      {!isFinished && !refusal && (
        <Typography variant="body2" color="textSecondary" sx={{ textAlign: 'center' }}>
          Interaction {steps.length + 1} of {order}: what does pulse {pulse + 1} do? Time runs upwards.
        </Typography>
      )}
    </>
  );
}

/** Builds a diagram by hand, from the earliest interaction to the latest. */
export function DiagramBuilder(props: Props) {
  const { signals } = props.catalogue;
  const [label, setLabel] = useState<string>();
  const signal = signals.find((candidate) => candidate.label === label) ?? signals[0];
  return (
    <>
      <Stack direction="row" sx={{ alignItems: 'center', gap: 1.5 }}>
        {signals.length > 1 && (
          <Segments
            label="Signal"
            value={signal.label}
            options={signals.map((option) => [option.label, option.label])}
            onChange={setLabel}
          />
        )}
        <Typography variant="body2" color="textSecondary">
          Along {signal.direction}
        </Typography>
      </Stack>
      <SignalBuilder key={JSON.stringify(signal.interactions)} signal={signal} {...props} />
    </>
  );
}
