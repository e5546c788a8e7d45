/** The panes below the pictures, and the fields of an aggregate that each looks after. */
import { Box, Button } from '@mui/material';
import { Pencil, Plus, Trash2 } from 'lucide-react';
import type { ComponentType } from 'react';
import type { Path } from '../../src-core/data/input-error.ts';
import { BathList } from '../baths/BathList.tsx';
import { BathPlots } from '../baths/BathPlots.tsx';
import { IconAction } from '../controls/IconAction.tsx';
import { PopoverButton } from '../controls/PopoverButton.tsx';
import { Hint } from '../forms/FormRow.tsx';
import { SchemaForm } from '../forms/SchemaForm.tsx';
import { ADVANCED } from '../forms/wording.ts';
import { CouplingsPane } from './CouplingsPane.tsx';
import { withList } from './edits/edit.ts';
import { withoutModes } from './edits/membership.ts';
import { ExcitonTable } from './excitons/ExcitonTable.tsx';
import { entriesOf } from './model.ts';
import { addSite, removeSites } from './scene/keys.ts';
import { useSession } from './session.ts';
import { SharedValue } from './SharedValue.tsx';
import { DISORDER, DISORDER_TABLE, ENERGY, MODE_TABLE, SITE_TABLE } from './tables/columns.ts';
import { EntryTable } from './tables/EntryTable.tsx';
import { indicesFrom } from './tables/grid-range.ts';

const SYSTEM = ['system'];
const RELAXATION_KEYS = ['temperature', 'relaxation', 'jumps'];
const FIRST_MODE = {
  spectroscopic: { frequency: 200, huangRhys: 0.1 },
  natural: { frequency: 1, huangRhys: 0.1 },
};

function SitesPane() {
  const session = useSession();
  const { isReadOnly, selection } = session;
  return (
    <EntryTable label="Sites" table={SITE_TABLE}>
      {() => (
        <>
          {!isReadOnly && selection.size > 1 && (
            <PopoverButton label="Set values of selected sites" icon={<Pencil />}>
              {(close) =>
                [ENERGY, DISORDER].map((column) => (
                  <SharedValue
                    key={column.key}
                    label={column.title}
                    column={column}
                    sites={selection}
                    onCommit={close}
                  />
                ))
              }
            </PopoverButton>
          )}
          {!isReadOnly && selection.size > 0 && (
            <IconAction label="Remove selected sites" onClick={() => removeSites(session)}>
              <Trash2 />
            </IconAction>
          )}
          <Button startIcon={<Plus />} disabled={isReadOnly} onClick={() => addSite(session)}>
            Add site
          </Button>
        </>
      )}
    </EntryTable>
  );
}

function ModesPane() {
  const { study, model, selection, apply, isReadOnly } = useSession();
  const modes = entriesOf(study, 'modes');
  const sites = selection.size > 0 ? [...selection] : [...model.sites.keys()];
  const added = sites.map((site) => ({ ...(modes.at(-1) ?? FIRST_MODE[model.units.name]), site: site + 1 }));
  const target =
    sites.length === 1 ? `site ${sites[0] + 1}` : selection.size > 0 ? 'selected sites' : 'every site';
  const addButton = (
    <Button
      startIcon={<Plus />}
      disabled={isReadOnly}
      onClick={() => apply((before) => withList(before, 'modes', [...modes, ...added]))}
    >
      Add mode to {target}
    </Button>
  );
  if (modes.length === 0) {
    return (
      <Box>
        <Box sx={{ pb: 0.5 }}>
          <Hint>A mode is an explicit vibration, which exciting its site displaces. There are none yet.</Hint>
        </Box>
        {addButton}
      </Box>
    );
  }
  return (
    <>
      <EntryTable label="Modes" table={MODE_TABLE}>
        {({ first, last }) => (
          <>
            {!isReadOnly && (
              <IconAction
                label="Remove selected modes"
                onClick={() =>
                  apply((before) => withoutModes(before, new Set(indicesFrom(first.row, last.row))))
                }
              >
                <Trash2 />
              </IconAction>
            )}
            {addButton}
          </>
        )}
      </EntryTable>
      <SchemaForm path={SYSTEM} only={['maxQuanta']} />
    </>
  );
}

function DisorderPane() {
  return (
    <>
      <SharedValue
        label="Disorder of all sites"
        help="The standard deviation of each site's energy, which is Gaussian and static."
        column={DISORDER}
      />
      <Box sx={{ pb: 0.5 }}>
        <SchemaForm path={SYSTEM} only={['disorderCorrelation']} />
      </Box>
      <EntryTable label="Disorder by site" table={DISORDER_TABLE} />
    </>
  );
}

interface Pane {
  readonly Content: ComponentType;
  /** Stands in place of the structure and the levels. */
  readonly Picture?: ComponentType;
  readonly keys: readonly string[];
}

const NAMED_PANES = {
  Sites: { Content: SitesPane, keys: ['sites'] },
  Couplings: { Content: CouplingsPane, keys: ['couplings', 'dipoleCoupling'] },
  Excitons: { Content: ExcitonTable, keys: [] },
  Modes: { Content: ModesPane, keys: ['modes', 'maxQuanta'] },
  Baths: { Content: BathList, Picture: BathPlots, keys: ['baths'] },
  Relaxation: { Content: RelaxationPane, keys: RELAXATION_KEYS },
  Disorder: { Content: DisorderPane, keys: ['disorderCorrelation'] },
} satisfies Record<string, Pane>;

function RelaxationPane() {
  return (
    <Box>
      <SchemaForm path={SYSTEM} only={RELAXATION_KEYS} />
    </Box>
  );
}

/** The kind of system, and every field that no other pane looks after. */
function MorePane() {
  const named = Object.values<Pane>(NAMED_PANES).flatMap(({ keys }) => keys);
  // This pane is itself where rare settings are put away, so it does not fold them again.
  const rare = [...ADVANCED].filter((key) => !named.includes(key));
  return (
    <Box>
      <SchemaForm path={SYSTEM} omit={[...named, ...rare]} />
      <SchemaForm path={SYSTEM} only={rare} />
    </Box>
  );
}

export type PaneName = keyof typeof NAMED_PANES | 'More';

export const PANES: Readonly<Record<PaneName, Pane>> = {
  ...NAMED_PANES,
  More: { Content: MorePane, keys: [] },
};
export const PANE_NAMES = Object.keys(PANES) as PaneName[];

/** The pane that holds a place of the system. */
export function paneOf([, key, , member]: Path): PaneName {
  if (key === 'sites' && member === 'disorder') return 'Disorder';
  return PANE_NAMES.find((name) => PANES[name].keys.includes(String(key))) ?? 'More';
}
