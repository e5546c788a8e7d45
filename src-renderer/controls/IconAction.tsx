import { IconButton, type IconButtonProps, Tooltip } from '@mui/material';

/** A button that is only an icon; `label` is its tooltip and its accessible name. */
export function IconAction({ label, ...button }: IconButtonProps & { readonly label: string }) {
  return (
    <Tooltip title={label}>
      <IconButton {...button} />
    </Tooltip>
  );
}
