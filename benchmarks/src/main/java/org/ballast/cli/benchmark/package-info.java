/**
 * Measures work against its targets, as ratios within one run. It may use every module but the commands, and only
 * they may use it.
 */
package org.ballast.cli.benchmark;
