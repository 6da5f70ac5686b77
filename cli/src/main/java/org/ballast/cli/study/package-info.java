/**
 * The commands that examine a finished run. They may use the studies.
 */
package org.ballast.cli.study;
