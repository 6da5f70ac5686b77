/**
 * A full load flow by PowSyBl's Open Load Flow, for the audit. It shares no factor with the solvers.
 */
package org.ballast.grid.check;
