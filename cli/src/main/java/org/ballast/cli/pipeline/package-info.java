/**
 * The commands that run the pipeline or read its topics. They parse options and print; the work is done by the
 * engine and the pipeline.
 */
package org.ballast.cli.pipeline;
