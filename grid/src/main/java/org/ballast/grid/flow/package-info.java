/**
 * G1, D8 and G3 as pure functions: flows, factors, and the limits that a decision must keep. It may use the model
 * and the matrices of PowSyBl, and is loaded only where there is a grid.
 */
package org.ballast.grid.flow;
