/** Papers that more than one theory cites. */
export const KRAMER =
  'T. Kramer, M. Noack, A. Reinefeld, M. Rodríguez and Y. Zelinsky (2018), Efficient calculation of open quantum system dynamics and time-resolved spectroscopy with distributed memory HEOM (DM-HEOM)';
