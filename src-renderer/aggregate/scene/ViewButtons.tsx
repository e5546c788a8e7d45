import { ButtonBase, Stack, Tooltip } from '@mui/material';
import { Maximize } from 'lucide-react';
import { memo } from 'react';
import { IconAction } from '../../controls/IconAction.tsx';
import { type Bearing, PLANES } from './camera.ts';

/** Turn the scene to a plane, and fit it to its frame. */
export const ViewButtons = memo(function ViewButtons({ onShowAll }: { onShowAll(bearing?: Bearing): void }) {
  return (
    <Stack direction="row" sx={{ position: 'absolute', top: 1, right: 1, color: 'text.secondary' }}>
      {Object.entries(PLANES).map(([plane, bearing]) => (
        <Tooltip key={plane} title={`Face the ${plane} plane`}>
          <ButtonBase
            onClick={() => onShowAll(bearing)}
            sx={{
              font: 'inherit',
              fontSize: 11,
              px: 0.5,
              borderRadius: 1,
              '&:hover': { bgcolor: 'action.hover' },
            }}
          >
            {plane}
          </ButtonBase>
        </Tooltip>
      ))}
      <IconAction
        label="Show all sites"
        onClick={() => onShowAll()}
        sx={{ p: 0.5, '& .lucide': { width: 12, height: 12 } }}
      >
        <Maximize />
      </IconAction>
    </Stack>
  );
});
