/**
 * The commands that make, check and compare scenarios and results. They may use the feeds and the studies.
 */
package org.ballast.cli.scenario;
