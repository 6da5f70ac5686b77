/**
 * Holds today's code to what each release offered and stored. {@link org.ballast.cli.compatibility.Recorder} writes a
 * release down, and the tests read that record. It may use every module.
 */
package org.ballast.cli.compatibility;
