/** Papers that more than one theory cites. */
export const KRAMER =
  'T. Kramer, M. Noack, A. Reinefeld, M. Rodríguez and Y. Zelinskyy (2018), Efficient calculation of open quantum system dynamics and time-resolved spectroscopy with distributed memory HEOM (DM-HEOM), J. Comput. Chem. 39, 1779';
