/**
 * Reads the grid files of other tools through PowSyBl. It may use the model, and is loaded only where a grid file is
 * named.
 */
package org.ballast.grid.file;
