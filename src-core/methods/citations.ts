/** Papers that more than one theory cites. */
export const KRAMER =
  'T. Kramer, M. Noack, A. Reinefeld, M. Rodríguez and Y. Zelinsky (2018), Efficient calculation of open quantum system dynamics and time-resolved spectroscopy with distributed memory HEOM (DM-HEOM)';

export const MULVIHILL_AND_GEVA =
  'E. Mulvihill and E. Geva (2022), Simulating the dynamics of electronic observables via reduced-dimensionality generalized quantum master equations, J. Chem. Phys. 156, 044119, doi:10.1063/5.0078040';
