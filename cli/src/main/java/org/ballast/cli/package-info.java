/**
 * The entry point, its exit codes and its handling of signals. Nothing outside the commands may use it.
 */
package org.ballast.cli;
