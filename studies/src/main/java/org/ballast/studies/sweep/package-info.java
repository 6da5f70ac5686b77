/**
 * Runs one scenario under a grid of settings and seeded draws, and compares the cases. It may use the engine and the
 * file formats, and no broker.
 */
package org.ballast.studies.sweep;
