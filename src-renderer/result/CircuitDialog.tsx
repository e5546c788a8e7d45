import {
  Box,
  Button,
  Dialog,
  DialogActions,
  DialogContent,
  DialogTitle,
  MenuItem,
  Select,
  Stack,
  Typography,
  useTheme,
} from '@mui/material';
import { Download } from 'lucide-react';
import { useMemo, useState } from 'react';
import type { Circuit } from '../../src-core/data/circuit.ts';
import { drawCircuit } from '../../src-core/formats/circuit-drawing.ts';
import { download } from '../controls/download.ts';
import { useOpenName } from '../workbench/context.ts';

interface Props {
  readonly circuits: readonly Circuit[];
  /** What the whole run asked of the device. */
  readonly bill: string;
  onClose(): void;
}

const counted = (count: number, noun: string) =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

/** Draws the circuits of a result, and saves them. */
export function CircuitDialog({ circuits, bill, onClose }: Props) {
  const [chosen, setChosen] = useState(0);
  const index = Math.min(chosen, circuits.length - 1);
  const circuit = circuits[index];
  const { text, background } = useTheme().palette;
  const drawing = useMemo(
    () => drawCircuit(circuit, { ink: text.primary, paper: background.paper }),
    [circuit, text, background],
  );
  const name = `${useOpenName()} circuit ${index + 1}`;
  const sizes = [
    counted(circuit.qubits, 'qubit'),
    counted(circuit.gates, 'gate'),
    counted(circuit.cnots, 'CNOT'),
    `depth ${circuit.depth}`,
  ];
  return (
    <Dialog
      open
      fullWidth
      maxWidth={false}
      onClose={onClose}
      transitionDuration={0}
      slotProps={{ paper: { sx: { maxWidth: 1080 } } }}
    >
      <DialogTitle>Circuits</DialogTitle>
      <Stack spacing={1} sx={{ px: 3, pb: 1.5 }}>
        <Stack direction="row" spacing={2} sx={{ alignItems: 'center' }}>
          <Select
            size="small"
            value={index}
            inputProps={{ 'aria-label': 'Circuit' }}
            MenuProps={{ transitionDuration: 0 }}
            onChange={(event) => setChosen(Number(event.target.value))}
            sx={{ minWidth: 220 }}
          >
            {circuits.map(({ label }, place) => (
              <MenuItem key={place} value={place}>
                {label}
              </MenuItem>
            ))}
          </Select>
          <Typography variant="body2">{sizes.join(' · ')}</Typography>
        </Stack>
        <Typography variant="body2" color="textSecondary">
          {circuit.description}
        </Typography>
      </Stack>
      <DialogContent dividers tabIndex={0} sx={{ height: 380 }}>
        <Box
          component="img"
          alt={`Drawing of ${circuit.label}`}
          src={`data:image/svg+xml,${encodeURIComponent(drawing)}`}
          sx={{ display: 'block', maxWidth: 1 }}
        />
      </DialogContent>
      <DialogActions sx={{ px: 3, py: 1.5 }}>
        <Typography variant="caption" color="textSecondary" sx={{ flex: 1 }}>
          {bill} Simulating them is no faster than the classical methods.
        </Typography>
        <Button
          startIcon={<Download />}
          onClick={() => download(`${name}.qasm`, 'text/plain', [circuit.qasm])}
        >
          OpenQASM
        </Button>
        <Button
          startIcon={<Download />}
          onClick={() => download(`${name}.svg`, 'image/svg+xml', [drawCircuit(circuit)])}
        >
          Drawing
        </Button>
        <Button onClick={onClose}>Close</Button>
      </DialogActions>
    </Dialog>
  );
}
