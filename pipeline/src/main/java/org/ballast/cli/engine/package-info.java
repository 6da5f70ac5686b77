/**
 * Runs the stages on Kafka in one process, and writes a run's result files with its report. It may use every stage.
 */
package org.ballast.cli.engine;
