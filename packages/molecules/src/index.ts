/** Each format is loaded when a file needs it, which keeps start-up short. */
export const loadGro = () => import("./gro.js");
export const loadMmcif = () => import("./mmcif.js");
export const loadPdb = () => import("./pdb.js");
export const loadXyz = () => import("./xyz.js");
export const loadLammps = () => import("./lammps.js");
